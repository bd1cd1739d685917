#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/geometry/box.hpp"
#include "engine/geometry/circle.hpp"

namespace arcpost {

/// Finds segments by place. The boxes of concentric arcs, or of long lines side by side, all overlap, so an R-tree
/// would take quadratic time over them. There this tree sorts them by their offset from one of their own circles.
class SegmentTree {
 public:
  explicit SegmentTree(std::vector<Segment> segments = {});

  [[nodiscard]] const std::vector<Segment>& segments() const { return segments_; }

  /// Calls `visit(index)` for each segment within `reach` of the probe, and for some that are farther.
  template <typename Visit>
  void each_near(const Segment& probe, double reach, const Visit& visit) const {
    if (!nodes_.empty()) near_below(0, probe, bounds(probe).grown(reach), reach, visit);
  }

  /// The same for each two of its own segments, once.
  template <typename Visit>
  void each_near_pair(double reach, const Visit& visit) const {
    for (std::uint32_t i = 0; i < nodes_.size(); ++i) {
      if (!nodes_[i].is_leaf()) pairs_across(i + 1, nodes_[i].second, reach, visit);
      const std::span<const Item> items = nodes_[i].is_leaf() ? items_of(i) : std::span<const Item>();
      for (std::size_t k = 1; k < items.size(); ++k) pairs_among(items.subspan(k, 1), items.first(k), reach, visit);
    }
  }

  /// Calls `visit(index)` for segments outwards from the point, and takes what it returns as the distance past which
  /// none matters. `to_box` gives the least distance of what is in a box, and no less than as the crow flies.
  template <typename ToBox, typename Visit>
  void search(Vec2 point, const ToBox& to_box, const Visit& visit, double limit = infinity) const {
    if (!nodes_.empty()) search_below(0, point, to_box, visit, limit);
  }

 private:
  struct Item {
    Box box;
    Vec2 middle;
    std::uint32_t index;
  };
  /// All of a node's segments lie within these offsets from the circle.
  struct Band {
    Circle circle;
    Range offsets;
  };
  static constexpr std::uint32_t no_band = UINT32_MAX;
  /// Its first child follows it.
  struct Node {
    Box box;
    std::uint32_t begin;
    std::uint32_t end;
    std::uint32_t second = 0;
    std::uint32_t band = no_band;

    [[nodiscard]] bool is_leaf() const { return second == 0; }
  };

  void build(std::uint32_t begin, std::uint32_t end, const Box& box, std::uint32_t band);
  bool split_by_band(std::span<Item> items);

  [[nodiscard]] std::span<const Item> items_of(std::uint32_t node) const {
    return std::span(items_).subspan(nodes_[node].begin, nodes_[node].end - nodes_[node].begin);
  }

  template <typename Visit>
  void near_below(std::uint32_t at, const Segment& probe, const Box& area, double reach, const Visit& visit) const {
    const Node& node = nodes_[at];
    if (!node.box.touches(area)) return;
    if (node.band != no_band) {
      const Band& band = bands_[node.band];
      const Range offsets = band.circle.offsets_of(probe);
      if (offsets.from > band.offsets.to + reach || offsets.to < band.offsets.from - reach) return;
    }
    if (!node.is_leaf()) {
      near_below(at + 1, probe, area, reach, visit);
      return near_below(node.second, probe, area, reach, visit);
    }
    for (const Item& item : items_of(at)) {
      if (item.box.touches(area)) visit(item.index);
    }
  }

  template <typename Visit>
  static void pairs_among(std::span<const Item> some, std::span<const Item> others, double reach, const Visit& visit) {
    for (const Item& item : some) {
      const Box area = item.box.grown(reach);
      for (const Item& other : others) {
        if (other.box.touches(area)) visit(item.index, other.index);
      }
    }
  }

  template <typename Visit>
  void pairs_across(std::uint32_t a, std::uint32_t b, double reach, const Visit& visit) const {
    if (!nodes_[a].box.grown(reach).touches(nodes_[b].box)) return;
    if (items_of(a).size() < items_of(b).size()) std::swap(a, b);
    if (nodes_[a].band != no_band) {
      for (const Item& item : items_of(b))
        near_below(a, segments_[item.index], item.box.grown(reach), reach,
                   [&](std::uint32_t other) { visit(item.index, other); });
    } else if (nodes_[a].is_leaf()) {
      pairs_among(items_of(a), items_of(b), reach, visit);
    } else {
      pairs_across(a + 1, b, reach, visit);
      pairs_across(nodes_[a].second, b, reach, visit);
    }
  }

  template <typename ToBox, typename Visit>
  void search_below(std::uint32_t at, Vec2 point, const ToBox& to_box, const Visit& visit, double& limit) const {
    if (nodes_[at].is_leaf()) {
      for (const Item& item : items_of(at)) {
        if (const double away = to_box(item.box); away <= limit && away < infinity) limit = visit(item.index);
      }
      return;
    }
    const auto child = [&](std::uint32_t index) {
      const Node& node = nodes_[index];
      double away = to_box(node.box);
      if (node.band != no_band) {
        const double offset = bands_[node.band].circle.offset_of(point);
        away = std::max({away, bands_[node.band].offsets.from - offset, offset - bands_[node.band].offsets.to});
      }
      return std::pair(away, index);
    };
    const auto [nearer, farther] = std::minmax({child(at + 1), child(nodes_[at].second)});
    for (const auto& [away, index] : {nearer, farther}) {
      if (away <= limit && away < infinity) search_below(index, point, to_box, visit, limit);
    }
  }

  std::vector<Segment> segments_;
  std::vector<Item> items_;
  std::vector<Node> nodes_;
  std::vector<Band> bands_;
};

}  // namespace arcpost
