#pragma once

#include <polyclipping/clipper.hpp>

#include "engine/geometry/contour.hpp"

// Areas as Clipper works them out, on chords of its own integer grid. It shares no code with the product.
namespace arcpost::test {

using Polygons = ClipperLib::Paths;

/// The chords stay within 0.001 mm of the arcs.
Polygons polygons_of(const std::vector<Contour>& contours);
Polygons filled(const Polygons& polygons, bool even_odd);
Polygons combined(const Polygons& a, const Polygons& b, ClipperLib::ClipType how);
Polygons grown(const Polygons& polygons, double by);
double area_of(const Polygons& polygons);

}  // namespace arcpost::test
