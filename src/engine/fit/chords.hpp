#pragma once

#include <span>

#include "engine/geometry/contour.hpp"

namespace arcpost {

/// Lines with their ends on a run of short arcs, each as long as the tolerance allows.
void fit_chords(std::span<const Segment> arcs, double tolerance, Contour& out);

/// One arc as equal chords.
void flatten_arc(const Segment& arc, double tolerance, Contour& out);

}  // namespace arcpost
