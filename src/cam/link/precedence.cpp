#include "cam/link/precedence.hpp"

#include <numeric>
#include <tuple>

#include "engine/geometry/intersect.hpp"

namespace arcpost {
namespace {

/// In mm. A contour that touches another from inside is still inside it; fits at usual tolerances differ by less.
constexpr double touching = 0.02;
constexpr std::size_t most_in_a_node = 8;

/// Of two cuts that cross, the weaker is an engraving.
auto strength_of(const Chain& chain) {
  const CutSettings& settings = *chain.settings;
  return std::tuple(
      chain.offset > 0, -settings.depths.bottom(), settings.tabs().any(),
      std::max(settings.speeds.speed, 1.0) * static_cast<double>(settings.depths.levels.size()) / settings.speeds.feed);
}

/// Pairs of a closed chain on the line and a stronger loop that it touches, the strongest first.
std::vector<std::pair<std::uint32_t, std::uint32_t>> find_crossings(const std::vector<Chain>& chains) {
  const auto is_closed_line = [](const Chain& chain) {
    return chain.offset == 0 && chain.area > 0 && !chain.is_ready_made();
  };
  std::optional<decltype(strength_of(chains.front()))> weakest;
  for (const Chain& chain : chains) {
    if (is_closed_line(chain) && (!weakest || strength_of(chain) < *weakest)) weakest = strength_of(chain);
  }
  std::vector<Segment> edges;
  std::vector<std::uint32_t> owners;
  for (std::uint32_t i = 0; i < chains.size() && weakest; ++i) {
    if (chains[i].area > 0 && !chains[i].is_ready_made() && strength_of(chains[i]) > *weakest)
      edges.insert(edges.end(), chains[i].contour.begin(), chains[i].contour.end());
    owners.resize(edges.size(), i);
  }
  const SegmentTree stronger(std::move(edges));
  std::vector<std::pair<std::uint32_t, std::uint32_t>> crossings;
  for (std::uint32_t i = 0; i < chains.size() && !owners.empty(); ++i) {
    if (!is_closed_line(chains[i])) continue;
    for (const Segment& edge : chains[i].contour) {
      stronger.each_near(edge, touching, [&](std::uint32_t other) {
        if (strength_of(chains[owners[other]]) > strength_of(chains[i]) &&
            distance_between(edge, stronger.segments()[other]) <= touching)
          crossings.emplace_back(i, owners[other]);
      });
    }
  }
  std::stable_sort(crossings.begin(), crossings.end(), [&](const auto& a, const auto& b) {
    return strength_of(chains[a.second]) > strength_of(chains[b.second]);
  });
  return crossings;
}

bool reaches(const Box& loop, const Box& corners) {
  return loop.low.x <= corners.low.x && loop.low.y <= corners.low.y && loop.high.x >= corners.high.x &&
         loop.high.y >= corners.high.y;
}

}  // namespace

Precedence::Precedence(const std::vector<Chain>& chains) : places_(chains.size()), is_cut_(chains.size()) {
  // What lies inside a loop has less area. What crosses it is given less.
  std::vector<double> sizes;
  for (std::uint32_t i = 0; i < chains.size(); ++i) {
    const Box& box = chains[i].extent;
    sizes.push_back(chains[i].area);
    loops_.push_back(chains[i].area > 0 ? box.grown(touching) : Box{});
    entries_.push_back({chains[i].area > 0 && !chains[i].is_ready_made() ? box : Box{box.high, box.low}, 0, i});
  }
  for (const auto& [line, loop] : find_crossings(chains)) {
    sizes[line] = std::min(sizes[line], std::nextafter(sizes[loop], 0.0));
    entries_[line].corners = {chains[line].extent.high, chains[line].extent.low};
  }
  std::vector<std::uint32_t> by_size(chains.size());
  std::iota(by_size.begin(), by_size.end(), 0);
  std::sort(by_size.begin(), by_size.end(),
            [&](std::uint32_t a, std::uint32_t b) { return std::pair(sizes[a], a) < std::pair(sizes[b], b); });
  for (std::uint32_t rank = 0; rank < by_size.size(); ++rank) entries_[by_size[rank]].rank = rank;
  nodes_.resize(2 + 4 * entries_.size() / most_in_a_node);
  build(1, 0, entries_.size());
  for (std::uint32_t place = 0; place < entries_.size(); ++place) places_[entries_[place].chain] = place;
}

void Precedence::build(std::size_t node, std::size_t begin, std::size_t end) {
  Box lows;
  Box highs;
  Summary summary{{}, UINT32_MAX, 0, static_cast<std::uint32_t>(end - begin)};
  for (const Entry& entry : std::span(entries_).subspan(begin, end - begin)) {
    lows.add(entry.corners.low);
    highs.add(entry.corners.high);
    summary.lowest_rank = std::min(summary.lowest_rank, entry.rank);
    summary.highest_rank = std::max(summary.highest_rank, entry.rank);
  }
  summary.easiest = {lows.high, highs.low};
  nodes_[node] = summary;
  if (end - begin <= most_in_a_node) return;
  const auto corner = norm_squared(lows.size()) > norm_squared(highs.size()) ? &Box::low : &Box::high;
  const Vec2 spread = (corner == &Box::low ? lows : highs).size();
  const auto axis = spread.x > spread.y ? &Vec2::x : &Vec2::y;
  const std::size_t middle = (begin + end) / 2;
  const auto at = [&](std::size_t place) { return entries_.begin() + static_cast<std::ptrdiff_t>(place); };
  std::nth_element(at(begin), at(middle), at(end),
                   [&](const Entry& a, const Entry& b) { return a.corners.*corner.*axis < b.corners.*corner.*axis; });
  build(2 * node, begin, middle);
  build(2 * node + 1, middle, end);
}

void Precedence::search(std::size_t node, std::size_t begin, std::size_t end, const Entry& loop,
                        const Entry*& best) const {
  const Summary& summary = nodes_[node];
  if (summary.uncut == 0 || summary.lowest_rank >= loop.rank ||
      (best != nullptr && summary.highest_rank <= best->rank) || !reaches(loop.corners, summary.easiest))
    return;
  if (end - begin <= most_in_a_node) {
    for (std::size_t place = begin; place < end; ++place) {
      const Entry& entry = entries_[place];
      if (!is_cut_[place] && entry.rank < loop.rank && (best == nullptr || entry.rank > best->rank) &&
          reaches(loop.corners, entry.corners))
        best = &entry;
    }
    return;
  }
  const std::size_t middle = (begin + end) / 2;
  const bool first_is_higher = nodes_[2 * node].highest_rank > nodes_[2 * node + 1].highest_rank;
  if (first_is_higher) search(2 * node, begin, middle, loop, best);
  search(2 * node + 1, middle, end, loop, best);
  if (!first_is_higher) search(2 * node, begin, middle, loop, best);
}

std::optional<std::uint32_t> Precedence::awaited_by(std::uint32_t chain) const {
  const Entry* best = nullptr;
  if (!loops_[chain].empty())
    search(1, 0, entries_.size(), {loops_[chain], entries_[places_[chain]].rank, chain}, best);
  return best != nullptr ? std::optional(best->chain) : std::nullopt;
}

void Precedence::mark_cut(std::uint32_t chain) {
  const std::size_t place = places_[chain];
  is_cut_[place] = true;
  for (std::size_t node = 1, begin = 0, end = entries_.size();;) {
    --nodes_[node].uncut;
    if (end - begin <= most_in_a_node) return;
    const std::size_t middle = (begin + end) / 2;
    node = 2 * node + (place < middle ? 0 : 1);
    (place < middle ? end : begin) = middle;
  }
}

}  // namespace arcpost
