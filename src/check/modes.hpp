#pragma once

#include "check/command.hpp"
#include "geometry/vec3.hpp"

namespace arcpost {

/// What a controller remembers from block to block.
struct Modes {
  int motion = code::cancel_motion;
  Plane plane = plane_xy;
  double mm_per_unit = 1;
  bool incremental = false;
  bool absolute_centres = false;
  int feed_mode = code::per_minute;
  /// In mm/min, or as written in the other feed modes.
  double feed = 0;
  double speed = 0;
  bool spindle_on = false;
  bool compensating = false;
  bool exact_stop = false;
  /// Something unsimulated may have turned or scaled the coordinates, so that an arc would not be a circle.
  bool transformed = false;
  bool relative_extrusion = false;
  /// The filament's place, in the program's units.
  double extruded = 0;
  /// Groups that a subroutine or a jump may have changed since they were last set: plane, units and distance.
  unsigned doubtful = 0;
};

/// For G17, G18 or G19.
constexpr Plane plane_of(int code) { return code == code::zx ? plane_zx : (code == code::yz ? plane_yz : plane_xy); }

}  // namespace arcpost
