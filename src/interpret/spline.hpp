#pragma once

#include <span>
#include <vector>

#include "model/toolpath/move.hpp"

namespace arcpost {

/// Appends the arcs that LinuxCNC runs for the Bézier of a G5 or G5.1: four pairs for each of its three or four points,
/// whatever the tolerance. `whole` is the straight move between its ends.
void append_spline(const Move& whole, std::span<const Vec2> points, std::vector<Move>& out);

}  // namespace arcpost
