#pragma once

#include <cstdint>
#include <vector>

#include "engine/geometry/box.hpp"

namespace arcpost {

/// A line or arc that stands for part of a design.
struct FittedSegment : Segment {
  /// The greatest distance between the two, in either direction.
  double deviation = 0;
  /// What it stands for: in a job, the number of the design's path.
  std::uint32_t source = 0;

  /// Another shape that stands for the same.
  [[nodiscard]] FittedSegment reshaped(const Segment& shape) const { return {shape, deviation, source}; }
};

/// An arc spline: each segment starts exactly where the last one ended.
using Contour = std::vector<FittedSegment>;

inline bool is_closed(const Contour& contour) {
  return !contour.empty() && contour.front().start == contour.back().end;
}
double length(const Contour& contour);
Box bounds(const Contour& contour);
/// Of a closed contour; positive if it runs anticlockwise.
double signed_area(const Contour& contour);
void reverse(Contour& contour);

/// One segment's share of the number of times that a closed contour winds anticlockwise round the point.
int winding_share(const Segment& segment, Vec2 point);

/// Of a closed contour, by the nonzero rule.
bool encloses(const Contour& contour, Vec2 point);

/// Makes a closed contour start at `fraction` of the segment `index`.
void start_at(Contour& contour, std::size_t index, double fraction = 0);

}  // namespace arcpost
