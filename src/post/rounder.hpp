#pragma once

#include <vector>

#include "engine/geometry/segment.hpp"
#include "engine/geometry/vec3.hpp"
#include "post/precision.hpp"

namespace arcpost {

/// A move as it will be printed, in the program's units.
struct PrintedMove {
  Vec3 to{};
  /// 0 for a line, 1 anticlockwise, -1 clockwise.
  int turn = 0;
  /// From the start, or from zero if the profile's form is absolute.
  Vec2 centre{};
  double radius = 0;
  /// A bound in mm on how far the move strays from what it stands for.
  double error = 0;
  /// The middle and end of what it stands for, in mm.
  Vec3 meant_middle{};
  Vec3 meant_end{};
};

/// A line, arc or helix to print, in mm.
struct MeantMove {
  Plane plane;
  Segment flat;
  double from_height;
  double to_height;
  bool lines_only = false;
};

/// Turns exact moves into printable ones that the controller can neither refuse nor misread.
class Rounder {
 public:
  Rounder(const Profile& profile, const Precision& precision) : arcs_(profile.arcs), precision_(precision) {}

  /// In the program's units.
  [[nodiscard]] double on_grid(double mm) const;
  [[nodiscard]] Vec3 on_grid(const Vec3& mm) const { return {on_grid(mm.x), on_grid(mm.y), on_grid(mm.z)}; }

  /// Appends moves from `from` to `to`, which are printed points near the ends of `move`. They stay within `slack`
  /// of it in its plane, provided that `slack` is at least the precision's allowance.
  void round(const MeantMove& move, const Vec3& from, const Vec3& to, double slack,
             std::vector<PrintedMove>& out) const;

 private:
  [[nodiscard]] double first_quadrant_end(const Segment& arc) const;
  /// Returns how far the printed arc's centre moves it, or infinity if no centre will do.
  double choose_centre(const Segment& arc, PrintedMove& printed) const;
  double choose_radius(const Segment& arc, PrintedMove& printed) const;
  void split(const MeantMove& move, double fraction, const Vec3& from, const Vec3& to, double slack,
             std::vector<PrintedMove>& out) const;

  const Profile::Arcs& arcs_;
  Precision precision_;
};

}  // namespace arcpost
