#pragma once

#include "verify/cuts.hpp"

namespace arcpost {

/// A place where the tool goes farther down than it may.
struct Excess {
  std::size_t line;
  Vec2 at;
  /// Both in mm, and positive.
  double found;
  double allowed;
};

/// The cut along a line or a wall that goes farthest under the depth of its path. Pockets and holes count that as a
/// gouge.
std::optional<Excess> find_too_deep(const Cuts& cuts);

/// The first cut that takes more stock in one pass than its step allows.
std::optional<Excess> find_deep_step(const Cuts& cuts);

}  // namespace arcpost
