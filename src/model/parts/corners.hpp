#pragma once

#include "engine/geometry/contour.hpp"
#include "engine/geometry/segment_set.hpp"

namespace arcpost {

/// A sharp corner of a wall, which a square part could fill and a round tool cannot.
struct InsideCorner {
  Vec2 at;
  /// Where the tool's centre comes nearest to it.
  Vec2 stop;
  /// From the shorter of its two walls, into the waste.
  Vec2 off_the_shorter;
  /// Of the edge before it.
  std::uint32_t source;
};

/// Of a loop with the waste on its left, those that a tool can come up to, at this distance from all the `walls`.
std::vector<InsideCorner> inside_corners(const Contour& loop, double distance, const SegmentSet& walls);

}  // namespace arcpost
