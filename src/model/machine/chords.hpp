#pragma once

#include "model/machine/profile.hpp"

namespace arcpost {

/// How many chords the firmware cuts an arc into; 0 if it runs true arcs. `sweep` is its size, in radians.
double chord_count(double radius, double sweep, const Profile::Arcs& rules);

/// How far they stray from it.
double chord_error(double radius, double sweep, const Profile::Arcs& rules);

}  // namespace arcpost
