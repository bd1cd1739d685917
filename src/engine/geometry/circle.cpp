#include "engine/geometry/circle.hpp"

#include "engine/geometry/arc_math.hpp"

namespace arcpost {
namespace {

/// Seen from its midpoint, a segment is P(t) = (2t, 2kt²) / (1 + k²t²). Along it, another circle's power is
/// (square·t² + 2·linear·t + constant) / (1 + k²t²), for lines and circles alike.
struct PowerAlong {
  PowerAlong(const Segment& segment, const Circle& circle) : own(Circle::of(segment)) {
    const Vec2 point = in_frame(circle.point - own.point, own.heading);
    const Vec2 normal = left_of(in_frame(circle.heading, own.heading));
    const Vec2 slope = -2 * (circle.curvature * point + normal);
    constant = circle.curvature * norm_squared(point) + 2 * dot(normal, point);
    linear = slope.x;
    square = 4 * circle.curvature + own.curvature * (2 * slope.y + own.curvature * constant);
  }

  [[nodiscard]] Vec2 point_at(double t) const {
    const double k = own.curvature;
    return own.point + rotated(Vec2{2 * t, 2 * k * t * t} / (1 + k * k * t * t), own.heading);
  }

  Circle own;
  double square = 0;
  double linear = 0;
  double constant = 0;
};

}  // namespace

double Circle::offset_of(Vec2 other) const {
  return offset_from_power(circle_power(in_frame(other - point, heading), curvature), curvature);
}

Range Circle::offsets_of(const Segment& segment) const {
  const auto [least, most] = std::minmax({offset_of(segment.start), offset_of(segment.end)});
  Range range{least, most};
  // The power peaks where -linear·k²·t² + middle·t + linear is 0.
  const PowerAlong power(segment, *this);
  const double k = power.own.curvature;
  const double middle = power.square - power.constant * k * k;
  const double q = -(middle + std::copysign(norm(Vec2{middle, 2 * power.linear * k}), middle)) / 2;
  const double end = segment.chord() * (1 + segment.bulge * segment.bulge) / 4;
  for (const double t : {power.linear / q, -q / (power.linear * k * k)}) {
    if (!(std::abs(t) < end)) continue;
    const double offset = offset_of(power.point_at(t));
    range = {std::min(range.from, offset), std::max(range.to, offset)};
  }
  return range;
}

Meeting meet(const Segment& segment, const Circle& circle) {
  const PowerAlong power(segment, circle);
  const double root = std::sqrt(std::max(0.0, power.linear * power.linear - power.square * power.constant));
  const double q = -(power.linear + std::copysign(root, power.linear));
  Meeting meeting;
  const auto add = [&](double t) {
    if (const Vec2 point = power.point_at(t); std::isfinite(point.x + point.y))
      meeting.points.at(meeting.count++) = point;
  };
  if (power.square != 0) add(q / power.square);
  if (q != 0 && root > 0) add(power.constant / q);
  if (meeting.count > 0) meeting.kind = root > 0 ? Meeting::Kind::crossing : Meeting::Kind::passing;
  return meeting;
}

}  // namespace arcpost
