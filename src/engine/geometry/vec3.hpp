#pragma once

#include <algorithm>
#include <cstddef>

#include "arcpost/geometry/vec2.hpp"

namespace arcpost {

struct Vec3 {
  double x = 0;
  double y = 0;
  double z = 0;

  [[nodiscard]] constexpr Vec2 xy() const { return {x, y}; }
  constexpr double& operator[](std::size_t axis) { return axis == 0 ? x : (axis == 1 ? y : z); }
  constexpr double operator[](std::size_t axis) const { return axis == 0 ? x : (axis == 1 ? y : z); }

  friend constexpr bool operator==(const Vec3&, const Vec3&) = default;
  friend constexpr Vec3 operator+(const Vec3& a, const Vec3& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
  friend constexpr Vec3 operator-(const Vec3& a, const Vec3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
  friend constexpr Vec3 operator*(double k, const Vec3& a) { return {k * a.x, k * a.y, k * a.z}; }
};

constexpr double dot(const Vec3& a, const Vec3& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline double norm(const Vec3& a) { return std::sqrt(dot(a, a)); }

/// The squared distance from a point to the line between `a` and `b`.
inline double squared_distance_to_chord(const Vec3& point, const Vec3& a, const Vec3& b) {
  const Vec3 chord = b - a;
  const double square = dot(chord, chord);
  const double along = square > 0 ? std::clamp(dot(point - a, chord) / square, 0.0, 1.0) : 0;
  const Vec3 away = point - a - along * chord;
  return dot(away, away);
}

/// The plane of an arc, as axis numbers. Anticlockwise runs from the first axis to the second.
struct Plane {
  std::size_t first = 0;
  std::size_t second = 1;
  std::size_t normal = 2;

  [[nodiscard]] constexpr Vec2 flat(const Vec3& point) const { return {point[first], point[second]}; }
  [[nodiscard]] constexpr Vec3 lifted(Vec2 point, double height) const {
    if (normal == 2) return {point.x, point.y, height};
    return normal == 1 ? Vec3{point.y, height, point.x} : Vec3{height, point.x, point.y};
  }
  friend constexpr bool operator==(const Plane&, const Plane&) = default;
};

constexpr Plane plane_xy{0, 1, 2};
constexpr Plane plane_zx{2, 0, 1};
constexpr Plane plane_yz{1, 2, 0};

}  // namespace arcpost
