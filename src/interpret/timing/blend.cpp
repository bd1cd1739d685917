#include "interpret/timing/blend.hpp"

#include <algorithm>
#include <cmath>

namespace arcpost {

namespace {

/// Most corners are so shallow that two terms of its series do.
double tangent(double angle) { return angle < 0.1 ? angle * (1 + angle * angle * (1.0 / 3)) : std::tan(angle); }

}  // namespace

Blend blend_for(const Corner& corner, double acceleration, double periods_per_second) {
  const double reach_per_radius = tangent(corner.turn / 2);
  const double stray_per_radius = reach_per_radius * tangent(corner.turn / 4);
  const double tolerance = std::min(corner.tolerance, corner.shorter / 4);
  const double largest_radius = corner.shorter / 2 * stray_per_radius < tolerance * reach_per_radius
                                    ? corner.shorter / (2 * reach_per_radius)
                                    : tolerance / stray_per_radius;
  const double turning = turning_share * acceleration;
  double speed = corner.speed;
  double radius = largest_radius;
  if (speed * speed >= turning * largest_radius) {
    speed = std::sqrt(turning * largest_radius);
  } else {
    // It should last for a period, as no piece can be run in less.
    radius = std::min(radius, std::max(speed * speed / turning, speed / (periods_per_second * corner.turn)));
  }
  const double length = radius * corner.turn;
  return {radius * reach_per_radius, length, std::min(speed, length * periods_per_second)};
}

}  // namespace arcpost
