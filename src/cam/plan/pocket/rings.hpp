#pragma once

#include "base/limits.hpp"
#include "engine/region/region.hpp"

namespace arcpost {

/// One connected offset of a pocket, and those that lie inside it.
struct RingSet {
  /// Its outer loop, then those round islands.
  std::vector<Contour> loops{};
  /// In stepovers from the outermost.
  int depth = 0;
  std::vector<std::size_t> inner{};
  /// Small loops that are cut on the way round: corners and ridges that the rings would leave, and tiny inner rings.
  std::vector<Contour> spurs{};
};

struct RingSizes {
  double radius;
  double stepover;
  double tolerance;
};

/// Offsets of one island of the room for the tool's centre, until nothing is left. The first is that island itself.
std::vector<RingSet> find_rings(Region room, const RingSizes& sizes, const Limits& limits);

}  // namespace arcpost
