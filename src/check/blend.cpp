#include "check/blend.hpp"

#include <algorithm>
#include <cmath>

namespace arcpost {

Blend blend_for(const Corner& corner, double acceleration, double period) {
  const double reach_per_radius = std::tan(corner.turn / 2);
  const double quarter_tangent = reach_per_radius / (1 + std::sqrt(1 + reach_per_radius * reach_per_radius));
  const double tolerance = std::min(corner.tolerance, corner.shorter / 4);
  const double largest_radius = std::min(corner.shorter / 2, tolerance / quarter_tangent) / reach_per_radius;
  const double turning = turning_share * acceleration;
  const double speed = std::min(corner.speed, std::sqrt(turning * largest_radius));
  // It should last for a period, as no piece can be run in less.
  const double radius = std::min(largest_radius, std::max(speed * speed / turning, speed * period / corner.turn));
  const double length = radius * corner.turn;
  return {radius * reach_per_radius, length, std::min(speed, length / period)};
}

}  // namespace arcpost
