#pragma once

#include "model/toolpath/move.hpp"

namespace arcpost {

/// The path of a drag knife's tip, as lines within `accuracy` of it, when its axis makes these moves. The tip is
/// dragged during feed moves at or below Z0. At first the axis is ahead of it in +X.
std::vector<Move> tip_path(const std::vector<Move>& moves, double offset, double accuracy);

}  // namespace arcpost
