#pragma once

#include "engine/geometry/contour.hpp"
#include "engine/region/face_set.hpp"

namespace arcpost {

/// An area bounded by lines and arcs. Arcs stay arcs through every operation, and each edge keeps its source.
/// Operations take what is within `snap` to touch, and move no edge by much more than that. They throw `Tangle` if
/// they cannot.
struct Region {
  /// Closed, with the area on their left. They may touch, and do not cross.
  std::vector<Contour> loops{};
  /// The area reaches to infinity, as the sheet round the parts does.
  bool is_unbounded = false;

  /// What a fill of these closed contours covers. They may cross.
  static Region filled(const std::vector<Contour>& contours, FillRule rule, double snap);

  [[nodiscard]] bool empty() const { return loops.empty() && !is_unbounded; }
  /// A point on an edge may count either way.
  [[nodiscard]] bool contains(Vec2 point) const;
  [[nodiscard]] Region complement() const;
  [[nodiscard]] Region united(const Region& other, double snap) const;
  [[nodiscard]] Region within(const Region& other, double snap) const;
  [[nodiscard]] Region without(const Region& other, double snap) const;

  /// Of a bounded one: each outer loop, followed by its holes.
  [[nodiscard]] std::vector<Region> islands() const;

  /// Where the centre of a disc of this radius can be, within the area. Where the disc only just passes, as in a slot
  /// of its own width, a loop runs there and back. An arc round a corner has the source of the edge before it. The
  /// loops may have been moved by a fit since they were found, so that they cross by a little.
  [[nodiscard]] Region shrunk(double radius, double snap) const;
  /// Outwards if the distance is positive.
  [[nodiscard]] Region offset(double distance, double snap) const;
};

/// All the edges of these loops.
std::vector<Segment> edges_of(const std::vector<Contour>& loops);

/// A loop of no area, along the contour and back.
Contour there_and_back(const Contour& contour);

}  // namespace arcpost
