#pragma once

#include <algorithm>

#include "arcpost/geometry/vec2.hpp"

// The circle of curvature k that leaves the origin along +x. Nothing here divides by k, so lines need no special case.
namespace arcpost {

/// tan(a / 2) for the angle a of `v`: the bulge of an arc whose chord lies at that angle to its tangent.
inline double half_tangent(Vec2 v) {
  if (v.y == 0) return 0;
  return v.x >= 0 ? v.y / (norm(v) + v.x) : (norm(v) - v.x) / v.y;
}

/// The cosine and sine of half the sweep.
inline Vec2 half_sweep_direction(double bulge) {
  return (1 / (1 + bulge * bulge)) * Vec2{1 - bulge * bulge, 2 * bulge};
}

/// 2d + k·d² for a point at the distance d to the right of the circle.
constexpr double circle_power(Vec2 point, double k) { return k * norm_squared(point) - 2 * point.y; }
inline double offset_from_power(double power, double k) {
  return power / (1 + std::sqrt(std::max(0.0, 1 + k * power)));
}

/// The circle's heading at the point's foot, not of unit length.
constexpr Vec2 circle_heading_near(Vec2 point, double k) { return {1 - k * point.y, k * point.x}; }

/// The curvature with which the circle meets the point.
constexpr double curvature_through(Vec2 point) { return 2 * point.y / norm_squared(point); }

}  // namespace arcpost
