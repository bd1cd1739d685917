#pragma once

#include "engine/curves/motion_law.hpp"
#include "engine/curves/piece.hpp"

namespace arcpost {

/// A plate cam about the origin, with a follower that slides. Angle 0 lies on +X, and the spans run anticlockwise.
struct Cam {
  double base_radius = 0;
  /// 0 for a knife edge.
  double roller_radius = 0;
  bool is_flat = false;
  /// Of the follower's line from the centre, towards the larger angles.
  double offset = 0;
  std::vector<LiftSpan> spans{};
};

/// Angles are in radians, and each `at` is an angle of the cam.
struct CamFacts {
  double pressure_angle = 0;
  double pressure_at = 0;
  /// Of the edge, where it is convex.
  double least_radius = 0;
  double least_radius_at = 0;
};

/// Appends the cam's own edge. Throws an input error that gives the angle if the follower would undercut it.
CamFacts append_cam(Pieces& pieces, const Cam& cam);

}  // namespace arcpost
