#pragma once

#include <cstdint>
#include <vector>

#include "geometry/contour.hpp"

namespace arcpost {

/// A piece of an offset, and what it came from.
struct OffsetPiece : FittedSegment {
  std::uint32_t wall = 0;
  /// The segment of the wall; for the arc round a corner, the one before it.
  std::uint32_t source = 0;
  bool is_corner = false;
  /// It lies to the wall's right, or round an end.
  bool is_far_side = false;

  [[nodiscard]] bool continues(const OffsetPiece& other) const {
    return wall == other.wall && source == other.source && is_corner == other.is_corner &&
           is_far_side == other.is_far_side;
  }
};

/// Appends each segment moved `distance` to its left, and an arc round each outer corner. Nothing is trimmed. A joint
/// that turns so little that moving its two ends together errs by under `accuracy` gets no arc.
void append_offset_curve(const Contour& contour, std::uint32_t wall, double distance, double accuracy,
                         std::vector<OffsetPiece>& out);

/// Appends the rest of what bounds the points within `distance` of the contour: its right side, and any ends.
void append_far_side(Contour contour, std::uint32_t wall, double distance, double accuracy,
                     std::vector<OffsetPiece>& out);

}  // namespace arcpost
