#pragma once

#include "interpret/text/block.hpp"
#include "model/machine/profile.hpp"
#include "model/toolpath/move.hpp"

namespace arcpost {

/// What the simulator knows of an arc block beside its words and its two ends.
struct ArcSetting {
  bool clockwise;
  double mm_per_unit;
  bool absolute_centres;
  /// Of the program's zero.
  Vec3 offset;
  /// The two ends in the plane, as a single-precision controller holds them.
  Vec2 single_from;
  Vec2 single_to;
};

/// Checks the words of an arc block that do not depend on where the tool is.
void check_arc_words(Block& block, const Plane& plane, bool absolute_centres, const Profile& profile);

/// Fills in the centre, radii and sweep of `move` by the controller's own rules, and adds what is wrong to the
/// block's problems. A move that the controller would not run as an arc is left a line.
void resolve_arc(Block& block, const ArcSetting& setting, const Profile& profile, Move& move);

}  // namespace arcpost
