#include "model/toolpath/move.hpp"

#include <algorithm>

namespace arcpost {
namespace {

/// Keeps a damaged block, such as one with a billion turns, from taking all memory.
constexpr double most_parts = 1e5;

int parts_for(double wanted) { return static_cast<int>(std::clamp(std::ceil(wanted), 1.0, most_parts)); }

}  // namespace

void Move::bend(double bulge) {
  sweep = 0;
  if (bulge == 0) return;
  const Segment arc{plane.flat(from), plane.flat(to), bulge};
  sweep = arc.sweep();
  centre = arc.centre();
  radius = end_radius = arc.radius();
}

void Move::raise(double by) {
  if ((known_from & axis_bit(2)) != 0) from.z += by;
  if ((known_to & axis_bit(2)) != 0) to.z += by;
  centre += plane.flat({0, 0, by});
}

Vec3 Move::heading_at(const Vec3& at, double length) const {
  return (1 / length) *
         (is_arc() ? plane.lifted(sweep * left_of(plane.flat(at) - centre), to[plane.normal] - from[plane.normal])
                   : to - from);
}

Vec3 Move::point_at(double fraction) const {
  if (!is_arc()) return from + fraction * (to - from);
  const double scale = radius > 0 ? 1 + fraction * (end_radius / radius - 1) : 0;
  return plane.lifted(centre + scale * rotated(plane.flat(from) - centre, direction(fraction * sweep)),
                      from[plane.normal] + fraction * (to[plane.normal] - from[plane.normal]));
}

Move Move::part(double start, double end) const {
  Move shorter = *this;
  if (start > 0) shorter.from = point_at(start);
  if (end < 1) shorter.to = point_at(end);
  shorter.sweep *= end - start;
  shorter.radius = radius + start * (end_radius - radius);
  shorter.end_radius = radius + end * (end_radius - radius);
  return shorter;
}

void Move::append_plan(double accuracy, std::vector<Segment>& out) const {
  if (is_arc() && plane == plane_xy) {
    // An arc through three points of a spiral misses it by under Δr·sweep²/100.
    const int parts =
        parts_for(std::abs(sweep) *
                  std::max(1 / pi, std::cbrt(std::abs(end_radius - radius) / std::abs(sweep) / (100 * accuracy))));
    Vec2 start = from.xy();
    for (int i = 1; i <= parts; ++i) {
      const Vec2 end = point_at(static_cast<double>(i) / parts).xy();
      out.push_back(Segment::through(start, point_at((i - 0.5) / parts).xy(), end));
      start = end;
    }
    if (distance(start, to.xy()) > accuracy) out.push_back({start, to.xy()});
    return;
  }
  std::vector<Vec3> points{from};
  append_points(accuracy, points);
  for (std::size_t i = 1; i < points.size(); ++i) out.push_back({points[i - 1].xy(), points[i].xy()});
}

void Move::append_points(double accuracy, std::vector<Vec3>& out) const {
  if (is_arc()) {
    const int parts = parts_for(std::abs(sweep) * std::max(1.0, std::sqrt(radius / (8 * accuracy))));
    for (int i = 1; i <= parts; ++i) out.push_back(point_at(static_cast<double>(i) / parts));
    if (norm(out.back() - to) <= accuracy) out.pop_back();
  }
  out.push_back(to);
}

}  // namespace arcpost
