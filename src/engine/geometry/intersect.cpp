#include "engine/geometry/intersect.hpp"

#include <algorithm>

#include "engine/geometry/circle.hpp"

namespace arcpost {

void intersect(const Segment& a, const Segment& b, double near, std::vector<Vec2>& points) {
  points.clear();
  const auto keep = [&](Vec2 point) {
    if (a.distance_to(point) <= near && b.distance_to(point) <= near) points.push_back(point);
  };
  for (const Vec2 end : {a.start, a.end, b.start, b.end}) keep(end);  // also covers segments that overlap

  const Meeting meeting = meet(a, Circle::of(b));
  for (std::size_t i = 0; i < meeting.count; ++i) keep(meeting.points.at(i));
}

bool may_come_within(const Segment& a, const Segment& b, double reach) {
  const auto least_distance = [](const Segment& from, const Segment& to) {
    return to.distance_to(from.midpoint()) - distance(from.midpoint(), from.start);
  };
  return least_distance(a, b) < reach && least_distance(b, a) < reach;
}

double distance_between(const Segment& a, const Segment& b) {
  constexpr double touching = 1e-9;  // mm
  std::vector<Vec2> crossings;
  intersect(a, b, touching, crossings);
  if (!crossings.empty()) return 0;
  double least = std::min({a.distance_to(b.start), a.distance_to(b.end), b.distance_to(a.start), b.distance_to(a.end)});
  // Away from the ends, the nearest points lie on a common normal.
  const auto try_along_normal = [&](const Segment& arc, const Segment& other) {
    if (arc.is_line()) return;
    const Vec2 normal = unit(other.is_line() ? left_of(other.end - other.start) : other.centre() - arc.centre());
    for (const double side : {-1.0, 1.0}) {
      const double fraction = std::clamp(arc.fraction_at(arc.centre() + side * arc.radius() * normal), 0.0, 1.0);
      least = std::min(least, other.distance_to(arc.point_at(fraction)));
    }
  };
  try_along_normal(a, b);
  try_along_normal(b, a);
  return least;
}

}  // namespace arcpost
