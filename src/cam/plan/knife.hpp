#pragma once

#include "cam/plan/steps/cut.hpp"

namespace arcpost {

/// A drag knife's, which turns freely behind its axis, and keeps its direction while it is lifted.
struct Blade {
  double offset = 0;
  /// Where a stroke along +X starts that turns it that way. With none, it is taken to be turned so already.
  std::optional<Vec2> stroke{};
};

/// Turns cuts of the tip into those of the axis. Each tool starts and ends with the axis ahead of the tip in +X.
void trail_blade(std::vector<Cut>& cuts, const Blade& blade, bool moves_z);

}  // namespace arcpost
