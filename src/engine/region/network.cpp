#include "engine/region/network.hpp"

#include <bit>
#include <tuple>
#include <utility>

#include "engine/geometry/buckets.hpp"

namespace arcpost {
namespace {

using NodeId = std::uint32_t;
constexpr NodeId no_node = UINT32_MAX;

/// Gives each point the first node within reach of it, so that a point always gets the same one and a run of tiny
/// edges cannot creep into a single node.
class NodeGrid {
 public:
  NodeGrid(double reach, std::size_t expected) : reach_(reach), heads_(std::bit_ceil(2 * expected + 2), no_node) {
    points.reserve(expected);
    next_.reserve(expected);
  }

  NodeId at(Vec2 point) {
    NodeId found = no_node;
    for (std::int64_t x = cell(point.x - reach_); x <= cell(point.x + reach_); ++x) {
      for (std::int64_t y = cell(point.y - reach_); y <= cell(point.y + reach_); ++y) {
        for (NodeId node = head(x, y); node != no_node; node = next_[node]) {
          if (node < found && norm_squared(points[node] - point) <= reach_ * reach_) found = node;
        }
      }
    }
    return found != no_node ? found : add(point);
  }

  NodeId add(Vec2 point) {
    points.push_back(point);
    if (points.size() > heads_.size()) {
      heads_.assign(4 * heads_.size(), no_node);
      next_.clear();
    }
    for (auto node = static_cast<NodeId>(next_.size()); node < points.size(); ++node)
      next_.push_back(std::exchange(head(cell(points[node].x), cell(points[node].y)), node));
    return static_cast<NodeId>(points.size() - 1);
  }

  std::vector<Vec2> points;

 private:
  /// Cells are so much wider than the reach that a search rarely needs a second.
  [[nodiscard]] std::int64_t cell(double coordinate) const { return std::llrint(coordinate / (32 * reach_)); }

  NodeId& head(std::int64_t x, std::int64_t y) {
    const std::uint64_t mixed =
        (static_cast<std::uint64_t>(x) * 0x9e3779b97f4a7c15U + static_cast<std::uint64_t>(y)) * 0xff51afd7ed558ccdU;
    return heads_[(mixed >> 32U) & (heads_.size() - 1)];
  }

  double reach_;
  std::vector<NodeId> heads_;
  std::vector<NodeId> next_;
};

/// Whether two links that leave one point cannot meet again. Seen from there, each lies between its tangent and its
/// chord, so it is enough that a line parts those.
bool leave_apart(const Segment& a, const Segment& b) {
  constexpr double clear = 0.1;  // far from a tangent, where an end could lie within the snap of the other link
  const Vec2 across = unit(a.end - a.start) - unit(b.end - b.start);
  return norm_squared(across) > 1 && (a.is_line() || dot(across, a.start_direction()) > clear) &&
         (b.is_line() || dot(across, b.start_direction()) < -clear);
}

class Snapper {
 public:
  Snapper(std::span<const Segment> edges, double snap) : snap_(snap), grid_(snap, edges.size()) {
    // Up to half a turn, each point of a link is farther from its start than the last.
    constexpr double largest_bulge = 1 + 1e-9;
    parts_.reserve(edges.size());
    NodeId to = no_node;
    for (std::uint32_t i = 0; i < edges.size(); ++i) {
      const Segment& edge = edges[i];
      const NodeId from = i > 0 && edges[i - 1].end == edge.start ? to : grid_.at(edge.start);
      to = grid_.at(edge.end);
      if (std::abs(edge.bulge) <= largest_bulge) {
        add_part(from, to, edge.bulge, i);
      } else {
        const NodeId middle = grid_.at(edge.midpoint());
        add_part(from, middle, edge.part(0, 0.5).bulge, i);
        add_part(middle, to, edge.part(0, 0.5).bulge, i);
      }
    }
  }

  std::optional<Network> run() {
    // Two or three rounds are usual: one finds the crossings, and the next finds that bending has made no more.
    constexpr int most_rounds = 16;
    // Edges that run side by side, about a snap apart, can go on bending each other into new crossings.
    constexpr int settling_rounds = 2;
    constexpr std::size_t most_growth = 3;
    std::size_t most_parts = 0;
    for (int round = 0; round < most_rounds; ++round) {
      find_links();
      splits_.clear();
      network_.links.each_near_pair(snap_, [&](std::uint32_t a, std::uint32_t b) {
        if (is_new_[a] || is_new_[b]) compare(a, b);
      });
      if (!splits_.empty()) {
        split_parts();
        if (round <= settling_rounds) most_parts = most_growth * parts_.size();
        if (parts_.size() > most_parts) break;
        continue;
      }
      network_.nodes = std::move(grid_.points);
      network_.strands.reserve(parts_.size());
      for (const Part& part : parts_) network_.strands.push_back(part.strand);
      return std::move(network_);
    }
    return std::nullopt;
  }

 private:
  struct Part {
    Strand strand;
    NodeId from;
    NodeId to;
    bool is_new;

    /// The same for both directions.
    [[nodiscard]] double rising_bulge() const { return from < to ? strand.bulge : -strand.bulge; }
  };
  struct Split {
    std::uint32_t link;
    NodeId node;
    double fraction;
  };

  void add_part(NodeId from, NodeId to, double bulge, std::uint32_t edge) {
    if (from != to) parts_.push_back({{edge, 0, bulge}, from, to, true});
  }

  /// Parts between the same nodes share a link if their middles are within the snap.
  void find_links() {
    const std::vector<Vec2>& points = grid_.points;
    Buckets by_node(points.size(), parts_.size(),
                    [&](std::uint32_t i) { return std::min(parts_[i].from, parts_[i].to); });
    std::vector<Segment> links;
    links.reserve(parts_.size());
    network_.origins.clear();
    is_new_.clear();
    const auto key = [&](std::uint32_t i) {
      return std::tuple(std::max(parts_[i].from, parts_[i].to), parts_[i].rising_bulge(), i);
    };
    for (NodeId node = 0; node < points.size(); ++node) {
      const std::span<std::uint32_t> here = by_node[node];
      std::sort(here.begin(), here.end(), [&](std::uint32_t a, std::uint32_t b) { return key(a) < key(b); });
      for (const std::uint32_t i : here) {
        Part& part = parts_[i];
        const NodeId other = std::max(part.from, part.to);
        const bool is_shared = i != here.front() && network_.origins.back() == other &&
                               (part.rising_bulge() - links.back().bulge) * links.back().chord() / 2 <= snap_;
        if (!is_shared) {
          links.push_back({points[node], points[other], part.rising_bulge()});
          network_.origins.insert(network_.origins.end(), {node, other});
          is_new_.push_back(false);
        }
        part.strand.half = static_cast<Half>(2 * (links.size() - 1)) + (part.from == node ? 0 : 1);
        if (std::exchange(part.is_new, false)) is_new_.back() = true;
      }
    }
    network_.links = SegmentTree(std::move(links));
  }

  [[nodiscard]] bool ends_at(std::uint32_t link, NodeId node) const {
    return origin(2 * link) == node || origin(2 * link + 1) == node;
  }
  [[nodiscard]] NodeId origin(Half half) const { return network_.origins[half]; }

  void split(std::uint32_t link, NodeId node) {
    if (!ends_at(link, node))
      splits_.push_back(
          {link, node, std::clamp(network_.links.segments()[link].fraction_at(grid_.points[node]), 0.0, 1.0)});
  }

  /// Both parts must be shorter than the whole, or three near nodes would split each other's links for ever.
  static bool is_between_ends(const Segment& link, Vec2 point) {
    return std::max(norm_squared(point - link.start), norm_squared(point - link.end)) <
           norm_squared(link.end - link.start);
  }

  void split_at_ends_of(std::uint32_t link, std::uint32_t other) {
    const Segment& shape = network_.links.segments()[link];
    for (const NodeId node : {origin(2 * other), origin(2 * other + 1)}) {
      if (is_between_ends(shape, grid_.points[node]) && shape.distance_to(grid_.points[node]) <= snap_)
        split(link, node);
    }
  }

  void compare(std::uint32_t a, std::uint32_t b) {
    const bool shares_start = ends_at(b, origin(2 * a));
    const bool shares_end = ends_at(b, origin(2 * a + 1));
    if (shares_start && shares_end) return;  // two circles meet in two points at most
    const bool shares = shares_start || shares_end;
    const Half from_shared = 2 * a + (shares_end ? 1 : 0);
    const Segment first = network_.segment(from_shared);
    const Segment second = network_.segment(2 * b + (origin(2 * b + 1) == origin(from_shared) ? 1 : 0));
    if (shares && leave_apart(first, second)) return;

    // An overlap always has an end of one on the other. What is left of them is compared in the next round.
    const std::size_t known = splits_.size();
    split_at_ends_of(a, b);
    split_at_ends_of(b, a);
    if (splits_.size() > known) return;

    const Meeting meeting = meet(first, Circle::of(second));
    for (std::size_t i = 0; i < meeting.count; ++i) {
      const Vec2 point = meeting.points.at(i);
      if (second.distance_to(point) > snap_ || first.distance_to(point) > snap_) continue;
      // Links that leave a node together may cross again by rounding alone. That is no more than the node says.
      const double lens = std::abs(first.curvature() - second.curvature()) * norm_squared(point - first.start) / 8;
      if (shares && lens <= snap_ / 2) continue;
      if (!is_between_ends(first, point) || !is_between_ends(second, point)) continue;
      NodeId node = grid_.at(point);
      const auto suits = [&](std::uint32_t link, const Segment& shape) {
        return ends_at(link, node) || is_between_ends(shape, grid_.points[node]);
      };
      if (!suits(a, first) || !suits(b, second)) node = grid_.add(point);
      split(a, node);
      split(b, node);
    }
  }

  void split_parts() {
    const auto key = [](const Split& split) { return std::tie(split.link, split.fraction, split.node); };
    std::sort(splits_.begin(), splits_.end(), [&](const Split& a, const Split& b) { return key(a) < key(b); });
    splits_.erase(
        std::unique(splits_.begin(), splits_.end(), [&](const Split& a, const Split& b) { return key(a) == key(b); }),
        splits_.end());
    const Buckets by_link(is_new_.size(), splits_.size(), [&](std::uint32_t i) { return splits_[i].link; });
    for (const Part& part : std::exchange(parts_, {})) {
      const std::span<const std::uint32_t> on_it = by_link[part.strand.half / 2];
      if (on_it.empty()) {
        parts_.push_back(part);
        continue;
      }
      const bool is_backwards = part.strand.half % 2 == 1;
      const double link_bulge = network_.links.segments()[part.strand.half / 2].bulge;
      // Equal parts must stay equal to the last digit, in either direction.
      const auto bulge_between = [&](double from, double to) { return std::tan(std::atan(link_bulge) * (to - from)); };
      Split last{0, part.from, is_backwards ? 1.0 : 0.0};
      for (std::size_t i = 0; i <= on_it.size(); ++i) {
        const Split next = i == on_it.size() ? Split{0, part.to, is_backwards ? 0.0 : 1.0}
                                             : splits_[on_it[is_backwards ? on_it.size() - 1 - i : i]];
        add_part(last.node, next.node, bulge_between(last.fraction, next.fraction), part.strand.edge);
        last = next;
      }
    }
  }

  double snap_;
  NodeGrid grid_;
  std::vector<Part> parts_;
  Network network_;
  std::vector<bool> is_new_;  // for each link
  std::vector<Split> splits_;
};

}  // namespace

std::optional<Network> snap_together(std::span<const Segment> edges, double snap) { return Snapper(edges, snap).run(); }

}  // namespace arcpost
