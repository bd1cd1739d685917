#pragma once

#include "cam/plan/pocket/rings.hpp"
#include "engine/geometry/segment_set.hpp"

namespace arcpost {

/// What the tool cuts of one level of a pocket between going down and coming up.
struct Lap {
  Contour way{};
  /// Closed, and through the start of the way: what the tool may ramp down along. Empty if the place is cleared
  /// already.
  Contour ramp{};
  /// How far the tool's centre can stray from that start.
  double room = 0;
};

/// What the tool's centre must keep clear of: the walls, by `distance`.
struct PocketWalls {
  const SegmentSet& edges;
  double distance;
};

/// Joins the rings from the inside out, in the direction of their loops.
std::vector<Lap> tour_rings(const std::vector<RingSet>& rings, const RingSizes& sizes, const PocketWalls& walls);

}  // namespace arcpost
