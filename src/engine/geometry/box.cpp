#include "engine/geometry/box.hpp"

#include "engine/geometry/arc_math.hpp"

namespace arcpost {

Box bounds(const Segment& segment) {
  Box box;
  box.add(segment.start);
  box.add(segment.end);
  if (segment.is_line() || segment.start == segment.end) return box;
  // The arc reaches past its ends in each direction that is within half its sweep of the way it bulges.
  const Vec2 outward = std::copysign(1.0, -segment.bulge) * left_of(unit(segment.end - segment.start));
  const double half_sweep_cosine = half_sweep_direction(segment.bulge).x;
  for (const Vec2 axis : {Vec2{1, 0}, Vec2{0, 1}, Vec2{-1, 0}, Vec2{0, -1}}) {
    if (dot(axis, outward) >= half_sweep_cosine) box.add(segment.midpoint() + segment.radius() * (axis - outward));
  }
  return box;
}

Box bounds(std::span<const Segment> segments) {
  Box box;
  for (const Segment& segment : segments) box.add(bounds(segment));
  return box;
}

}  // namespace arcpost
