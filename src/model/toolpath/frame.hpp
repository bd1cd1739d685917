#pragma once

#include <vector>

#include "engine/geometry/affine.hpp"
#include "model/toolpath/move.hpp"

namespace arcpost {

/// Shifts, turns, mirrors or scales coordinates. Z stays upright.
struct Frame {
  Affine flat{};
  double z_scale = 1;
  double z_shift = 0;

  static Frame shift(const Vec3& by) { return {Affine::shift(by.xy()), 1, by.z}; }
  static Frame turn(Vec2 pivot, double angle);
  /// A negative factor mirrors. None may be 0.
  static Frame scale(const Vec3& centre, const Vec3& factors);

  [[nodiscard]] Vec3 operator()(const Vec3& point) const {
    const Vec2 moved = flat(point.xy());
    return {moved.x, moved.y, z_scale * point.z + z_shift};
  }
  /// `b` first, then `a`.
  friend Frame operator*(const Frame& a, const Frame& b) {
    return {a.flat * b.flat, a.z_scale * b.z_scale, a.z_scale * b.z_shift + a.z_shift};
  }
  friend bool operator==(const Frame&, const Frame&) = default;
  [[nodiscard]] Frame inverse() const { return {flat.inverse(), 1 / z_scale, -z_shift / z_scale}; }

  /// Appends the move as it lies in this frame. An arc that leaves its plane, or is no longer round, becomes lines that
  /// are within `accuracy` of it.
  void place(const Move& move, double accuracy, std::vector<Move>& out) const;
};

}  // namespace arcpost
