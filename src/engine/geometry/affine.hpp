#pragma once

#include "arcpost/geometry/vec2.hpp"

namespace arcpost {

/// A linear map and a shift, given by where the axes and the origin go.
struct Affine {
  Vec2 x_axis{1, 0};
  Vec2 y_axis{0, 1};
  Vec2 origin{};

  static Affine shift(Vec2 by) { return {{1, 0}, {0, 1}, by}; }
  static Affine scale(double x, double y) { return {{x, 0}, {0, y}, {}}; }
  static Affine rotation(double angle) { return {direction(angle), left_of(direction(angle)), {}}; }

  [[nodiscard]] Vec2 vector(Vec2 v) const { return v.x * x_axis + v.y * y_axis; }
  [[nodiscard]] Vec2 operator()(Vec2 point) const { return vector(point) + origin; }
  /// `b` first, then `a`.
  friend Affine operator*(const Affine& a, const Affine& b) {
    return {a.vector(b.x_axis), a.vector(b.y_axis), a(b.origin)};
  }
  friend bool operator==(const Affine&, const Affine&) = default;

  [[nodiscard]] Affine inverse() const {
    const double area = cross(x_axis, y_axis);
    const Affine linear{Vec2{y_axis.y, -x_axis.y} / area, Vec2{-y_axis.x, x_axis.x} / area};
    return linear * shift(-origin);
  }

  [[nodiscard]] bool mirrors() const { return cross(x_axis, y_axis) < 0; }
  [[nodiscard]] bool keeps_circles() const {
    constexpr double noise = 1e-11;  // what a few products of sines leave; under a nanometre on any part
    return distance(mirrors() ? -y_axis : y_axis, left_of(x_axis)) <= noise * norm(x_axis);
  }
};

}  // namespace arcpost
