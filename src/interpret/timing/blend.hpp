#pragma once

namespace arcpost {

/// Of an axis's acceleration, the most that LinuxCNC spends on turning: √3 / 2.
constexpr double turning_share = 0.8660254;

/// The arc with which LinuxCNC rounds a corner under G64. Lengths are in mm.
struct Blend {
  /// From the corner to either end of the arc.
  double reach = 0;
  double length = 0;
  /// In mm/s.
  double speed = 0;
};

struct Corner {
  /// In radians, over 0 and under half a turn.
  double turn;
  /// Of the shorter of the two moves.
  double shorter;
  /// G64's P.
  double tolerance;
  /// The faster of their speeds, in mm/s.
  double speed;
};

/// It is no larger than the speed needs. The periods are the servo's.
Blend blend_for(const Corner& corner, double acceleration, double periods_per_second);

}  // namespace arcpost
