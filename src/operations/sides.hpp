#pragma once

#include <optional>
#include <vector>

#include "geometry/segment_set.hpp"
#include "operations/trace.hpp"

namespace arcpost {

/// Whether the tool runs beside the path. Under `auto` an open path has no sides, and is cut on the line.
inline bool is_offset(const Path& path, const CutSettings& settings) {
  return settings.side != Side::on && (path.closed || settings.side != Side::automatic);
}

/// Of a closed contour that lies inside `depth` others.
inline bool is_cut_outside(Side side, const Contour& contour, int depth) {
  if (side == Side::left || side == Side::right) return (signed_area(contour) < 0) == (side == Side::left);
  return side == Side::automatic ? depth % 2 == 0 : side == Side::outside;
}

struct Traces {
  /// In the file's order.
  std::vector<Trace> all{};
  /// What leads must stay clear of, if any are wanted: the contours with an offset, and the closed ones without.
  std::optional<SegmentSet> walls{};
  std::optional<SegmentSet> lines{};
};

/// Decides the side and direction of each fitted contour, and offsets those that have a side.
Traces find_traces(const Design& design, const PathSettings& settings, std::vector<Contour> contours, Notes& notes);

}  // namespace arcpost
