#include "engine/region/region.hpp"

#include "engine/geometry/box_index.hpp"

namespace arcpost {
namespace {

/// Where the sum of the loops' windings passes the test.
template <typename Test>
Region where_winding(std::initializer_list<const std::vector<Contour>*> lists, double snap, const Test& is_inside) {
  Contour edges;
  for (const std::vector<Contour>* loops : lists) {
    for (const Contour& loop : *loops) edges.insert(edges.end(), loop.begin(), loop.end());
  }
  const Overlay overlay(std::vector<Segment>(edges.begin(), edges.end()), snap);
  const std::vector<int> windings = overlay.windings();
  std::vector<std::uint32_t> chosen(overlay.half_count(), Overlay::no_strand);
  for (Half half = 0; half < chosen.size(); ++half) {
    if (is_inside(windings[overlay.left_face(half)]) && !is_inside(windings[overlay.right_face(half)]))
      chosen[half] = overlay.strands_along(half).front();
  }
  Region region{.is_unbounded = is_inside(0)};
  for (const std::vector<Overlay::Run>& runs : overlay.loops(std::move(chosen), Overlay::Hug::left)) {
    Contour& loop = region.loops.emplace_back();
    for (const Overlay::Run& run : runs) loop.push_back(edges[run.edge].reshaped(run.segment));
  }
  return region;
}

/// Where at least so many of the two regions lie.
Region covered_by(int least, const Region& a, const Region& b, double snap) {
  const int at_infinity = (a.is_unbounded ? 1 : 0) + (b.is_unbounded ? 1 : 0);
  return where_winding({&a.loops, &b.loops}, snap, [&](int winding) { return winding + at_infinity >= least; });
}

}  // namespace

Region Region::filled(const std::vector<Contour>& contours, FillRule rule, double snap) {
  return where_winding({&contours}, snap, [&](int winding) { return is_filled(winding, rule); });
}

bool Region::contains(Vec2 point) const {
  int winding = is_unbounded ? 1 : 0;
  for (const Contour& loop : loops) {
    for (const Segment& edge : loop) winding += winding_share(edge, point);
  }
  return winding > 0;
}

Region Region::complement() const {
  Region result{loops, !is_unbounded};
  for (Contour& loop : result.loops) reverse(loop);
  return result;
}

Region Region::united(const Region& other, double snap) const { return covered_by(1, *this, other, snap); }

Region Region::within(const Region& other, double snap) const { return covered_by(2, *this, other, snap); }

std::vector<Region> Region::islands() const {
  std::vector<Region> result;
  std::vector<double> areas;
  std::vector<Box> boxes;
  std::vector<const Contour*> holes;
  for (const Contour& loop : loops) {
    constexpr double thinnest = 1e-4;  // mm: a loop that runs there and back may come out a hair under no area
    const double area = signed_area(loop);
    if (area < -thinnest * length(loop)) {
      holes.push_back(&loop);
      continue;
    }
    result.push_back({{loop}});
    areas.push_back(area);
    boxes.push_back(bounds(loop));
  }
  if (holes.empty()) return result;
  const BoxIndex index(boxes);
  std::vector<std::uint32_t> near;
  for (const Contour* hole : holes) {
    const Vec2 point = std::ranges::max_element(*hole, {}, &Segment::chord)->midpoint();
    constexpr double rounding = 0.01;  // mm: where a hole touches its outer loop, it may lie a hair outside its box
    index.touching(Box::around(point, rounding), near);
    std::ranges::sort(near, {}, [&](std::uint32_t i) { return std::pair(areas[i], i); });
    const auto owner =
        std::ranges::find_if(near, [&](std::uint32_t i) { return encloses(result[i].loops.front(), point); });
    // One that runs along its outer loop may seem to lie outside it.
    if (near.empty()) throw Tangle();
    result[owner != near.end() ? *owner : near.back()].loops.push_back(*hole);
  }
  return result;
}

Region Region::without(const Region& other, double snap) const {
  return covered_by(2, *this, other.complement(), snap);
}

Region Region::offset(double distance, double snap) const {
  if (distance == 0) return *this;
  return distance < 0 ? shrunk(-distance, snap) : complement().shrunk(distance, snap).complement();
}

std::vector<Segment> edges_of(const std::vector<Contour>& loops) {
  std::vector<Segment> edges;
  for (const Contour& loop : loops) edges.insert(edges.end(), loop.begin(), loop.end());
  return edges;
}

Contour there_and_back(const Contour& contour) {
  Contour loop = contour;
  reverse(loop);
  loop.insert(loop.begin(), contour.begin(), contour.end());
  return loop;
}

}  // namespace arcpost
