#include "engine/geometry/segment.hpp"

#include <algorithm>

#include "engine/geometry/arc_math.hpp"

namespace arcpost {

Segment Segment::leaving(Vec2 start, Vec2 heading, Vec2 end) {
  return {start, end, half_tangent(in_frame(end - start, heading))};
}

Segment Segment::through(Vec2 start, Vec2 via, Vec2 end) {
  return {start, end, half_tangent(in_frame(end - via, via - start))};
}

double Segment::length() const {
  const double square = bulge * bulge;
  constexpr double series_holds = 1e-4;  // the next term is below a double's precision
  const double quarter_per_bulge =
      square < series_holds ? 1 - square * (1.0 / 3 - square * (0.2 - square / 7)) : std::atan(bulge) / bulge;
  return chord() * (1 + square) * quarter_per_bulge;
}

double Segment::curvature() const {
  return is_line() || start == end ? 0 : 4 * bulge / ((1 + bulge * bulge) * chord());
}

Vec2 Segment::centre() const {
  return 0.5 * (start + end) + ((1 - bulge * bulge) / (4 * bulge)) * left_of(end - start);
}

Vec2 Segment::start_direction() const { return rotated(unit(end - start), half_sweep_direction(-bulge)); }

Vec2 Segment::end_direction() const { return rotated(unit(end - start), half_sweep_direction(bulge)); }

Vec2 Segment::point_at(double fraction) const {
  if (fraction == 0) return start;
  if (fraction == 1) return end;
  if (is_line()) return lerp(start, end, fraction);
  const double half = sweep() / 2;
  return start + (std::sin(half * fraction) / std::sin(half)) * rotated(end - start, direction(half * (fraction - 1)));
}

Vec2 Segment::direction_at(double fraction) const {
  return rotated(unit(end - start), direction((fraction - 0.5) * sweep()));
}

double Segment::lens_area() const {
  constexpr double parabola_holds = 1e-3;  // for flatter arcs the circle's formula cancels, and a parabola's is as good
  if (std::abs(bulge) < parabola_holds || start == end) return bulge * norm_squared(end - start) / 3;
  const Vec2 half = half_sweep_direction(bulge);
  return radius() * radius() * (sweep() / 2 - half.x * half.y);
}

Segment Segment::part(double from, double to) const {
  if (from == 0 && to == 1) return *this;
  return {point_at(from), point_at(to), is_line() ? 0 : std::tan(std::atan(bulge) * (to - from))};
}

double Segment::fraction_at(Vec2 point) const {
  if (start == end) return 0;
  const Vec2 local = in_frame(point - midpoint(), unit(end - start));
  if (is_line()) return 0.5 + local.x / chord();
  return 0.5 + angle_of(circle_heading_near(local, curvature())) / sweep();
}

double Segment::distance_to(Vec2 point) const {
  const double size = chord();
  if (size == 0) return distance(start, point);
  // Seen from the midpoint, the arc is symmetric about the y axis.
  Vec2 local = in_frame(point - midpoint(), (end - start) / size);
  local.x = std::abs(local.x);
  const Vec2 past_end = local - Vec2{size / 2, bulge * size / 2};
  if (dot(past_end, half_sweep_direction(bulge)) > 0) return norm(past_end);
  const double k = 4 * bulge / ((1 + bulge * bulge) * size);
  return std::abs(offset_from_power(circle_power(local, k), k));
}

}  // namespace arcpost
