#include "operations/nesting.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <utility>

namespace arcpost {
namespace {

/// A contour that touches another from inside is still inside it. In mm; fits at usual tolerances differ by less.
constexpr double least_touching = 0.02;
/// Each fit may be a tolerance off, and the drawings differ too. A wall of over half a millimetre is always meant.
constexpr double twin_tolerances = 3;
constexpr double widest_twin_gap = 0.5;
constexpr std::size_t segments_per_band = 16;
/// Every tooth of a comb lies in every band, so their number must grow more slowly than the contour.
constexpr double bands_per_root = 0.5;

}  // namespace

Nesting::Nesting(std::vector<const Contour*> contours, double tolerance)
    : twin_gap_(std::min(widest_twin_gap, twin_tolerances * tolerance)),
      touching_(std::max(least_touching, twin_gap_)),
      contours_(std::move(contours)),
      boxes_(contours_.size()),
      areas_(contours_.size()),
      bands_(contours_.size()),
      parents_(contours_.size()),
      depths_(contours_.size()) {
  tbb::parallel_for(std::size_t{0}, contours_.size(), [&](std::size_t i) {
    if (contours_[i] == nullptr) return;
    const Contour& contour = *contours_[i];
    std::vector<Edge> edges;
    edges.reserve(contour.size());
    for (const Segment& segment : contour) boxes_[i].add(edges.emplace_back(Edge{bounds(segment), &segment}).box);
    areas_[i] = is_closed(contour) ? std::abs(signed_area(contour)) : 0;
    if (!is_closed(contour)) return;
    bands_[i].resize(1 + std::min(contour.size() / segments_per_band,
                                  static_cast<std::size_t>(bands_per_root * std::sqrt(contour.size()))));
    for (Edge& edge : edges) {
      edge.box = edge.box.grown(touching_);
      for (std::size_t band = band_at(i, edge.box.low.y); band <= band_at(i, edge.box.high.y); ++band)
        bands_[i][band].push_back(edge);
    }
  });
  std::vector<Box> closed_boxes;
  std::vector<std::uint32_t> by_area;
  for (std::uint32_t i = 0; i < contours_.size(); ++i) {
    if (contours_[i] != nullptr && !contours_[i]->empty()) by_area.push_back(i);
    if (areas_[i] == 0) continue;
    closed_.push_back(i);
    closed_boxes.push_back(boxes_[i].grown(touching_));
  }
  index_ = std::make_unique<BoxIndex>(closed_boxes);
  std::stable_sort(by_area.begin(), by_area.end(),
                   [&](std::uint32_t a, std::uint32_t b) { return areas_[a] > areas_[b]; });
  // Contours of like size rarely hold each other, so a batch of them can be tried at once.
  constexpr std::size_t batch = 512;
  std::vector<char> settled(contours_.size());
  for (std::size_t first = 0; first < by_area.size(); first += batch) {
    std::vector<std::optional<std::vector<std::uint32_t>>> found(std::min(batch, by_area.size() - first));
    if (first > 0)
      tbb::parallel_for(std::size_t{0}, found.size(),
                        [&](std::size_t i) { found[i] = find_parents(by_area[first + i], settled); });
    for (std::size_t i = 0; i < found.size(); ++i) {
      const std::uint32_t contour = by_area[first + i];
      parents_[contour] =
          (found[i] ? std::move(found[i]) : find_parents(contour, settled)).value_or(std::vector<std::uint32_t>());
      for (const std::uint32_t parent : parents_[contour])
        depths_[contour] = std::max(depths_[contour], depths_[parent] + 1);
      settled[contour] = 1;
    }
  }
}

std::optional<std::vector<std::uint32_t>> Nesting::find_parents(std::uint32_t contour,
                                                                const std::vector<char>& settled) const {
  // A contour is marked with this search's number once it is known to lie round a parent.
  thread_local std::vector<std::uint64_t> marks;
  thread_local std::uint64_t search = 0;
  marks.resize(std::max(marks.size(), contours_.size()));
  ++search;
  std::vector<std::uint32_t> parents;
  std::vector<std::uint32_t> candidates;
  index_->touching(Box::around(contours_[contour]->front().start, 0), candidates);
  for (std::uint32_t& candidate : candidates) candidate = closed_[candidate];
  std::erase_if(candidates, [&](std::uint32_t other) {
    return areas_[other] <= areas_[contour] * (1 + 1e-9) || !boxes_[other].grown(touching_).contains(boxes_[contour]);
  });
  const auto is_larger = [&](std::uint32_t a, std::uint32_t b) {
    return std::pair(areas_[a], a) > std::pair(areas_[b], b);
  };
  std::make_heap(candidates.begin(), candidates.end(), is_larger);
  while (!candidates.empty()) {
    std::pop_heap(candidates.begin(), candidates.end(), is_larger);
    const std::uint32_t smallest = candidates.back();
    candidates.pop_back();
    if (!holds(smallest, contour)) continue;
    if (settled[smallest] == 0) return std::nullopt;
    parents.push_back(smallest);
    // What lies round a parent needs no test.
    for (std::vector<std::uint32_t> above{smallest}; !above.empty();) {
      const std::uint32_t next = above.back();
      above.pop_back();
      if (std::exchange(marks[next], search) != search)
        above.insert(above.end(), parents_[next].begin(), parents_[next].end());
    }
    std::erase_if(candidates, [&](std::uint32_t other) { return marks[other] == search; });
    std::make_heap(candidates.begin(), candidates.end(), is_larger);
  }
  return parents;
}

std::size_t Nesting::band_at(std::size_t contour, double y) const {
  const auto count = static_cast<double>(bands_[contour].size());
  return static_cast<std::size_t>(
      std::clamp((y - boxes_[contour].low.y) / (boxes_[contour].size().y + touching_) * count, 0.0, count - 1));
}

double Nesting::gap_to(std::size_t contour, Vec2 point) const {
  double gap = infinity;
  for (const auto& [box, segment] : bands_[contour][band_at(contour, point.y)]) {
    if (box.contains(Box{point, point})) gap = std::min(gap, segment->distance_to(point));
  }
  return gap <= touching_ ? gap : infinity;
}

bool Nesting::encloses(std::size_t contour, Vec2 point) const {
  if (bands_[contour].empty()) return false;
  int winding = 0;
  for (const auto& [box, segment] : bands_[contour][band_at(contour, point.y)]) {
    if (point.y < box.low.y || point.y > box.high.y || point.x > box.high.x) continue;
    const bool is_near = point.x >= box.low.x;

    winding += is_near ? winding_share(*segment, point)
                       : static_cast<int>(segment->end.y > point.y) - static_cast<int>(segment->start.y > point.y);
  }
  return winding != 0;
}

bool Nesting::holds(std::size_t outer, std::size_t inner) const {
  constexpr std::size_t most_samples = 6;
  const Contour& contour = *contours_[inner];
  const std::size_t samples = std::min(most_samples, contour.size());
  const auto is_held = [&](Vec2 point) { return encloses(outer, point) || gap_to(outer, point) <= touching_; };
  bool is_clear_inside = false;
  for (std::size_t i = 0; i < samples; ++i) {
    const Segment& segment = contour[i * contour.size() / samples];
    // Not the middle, which is where a circle touches the square round it.
    const Vec2 point = segment.point_at(0.4);
    if (!is_held(segment.start) || !is_held(point)) return false;
    is_clear_inside = is_clear_inside || (encloses(outer, point) && gap_to(outer, point) > twin_gap_);
  }
  return is_clear_inside && is_held(contour.back().end);
}

std::vector<std::uint32_t> Nesting::strangers_round(Vec2 point, std::size_t own) const {
  std::vector<std::uint32_t> found;
  index_->touching(Box::around(point, 0), found);
  for (std::uint32_t& other : found) other = closed_[other];
  std::erase(found, own);
  for (std::size_t above = own; !parents_[above].empty() && !found.empty(); above = parents_[above].front()) {
    for (const std::uint32_t parent : parents_[above]) std::erase(found, parent);
  }
  std::erase_if(found, [&](std::uint32_t other) { return !encloses(other, point); });
  return found;
}

}  // namespace arcpost
