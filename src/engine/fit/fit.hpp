#pragma once

#include "engine/curves/piece.hpp"
#include "engine/fit/options.hpp"
#include "engine/geometry/contour.hpp"

namespace arcpost {

/// Lines and arcs that stay within the tolerance of the pieces, both ways, and are smooth where they are.
/// Small gaps between pieces are closed within the tolerance, and larger ones get a line.
Contour fit_path(const Pieces& pieces, bool closed, const FitOptions& options);

/// The pieces, with a line in each gap that is wider than `widest`.
Pieces bridged(const Pieces& pieces, bool closed, double widest);

/// A rough count of the arcs that the pieces will take, from their size alone.
double estimate_arcs(const Pieces& pieces, double tolerance);

/// The same for lines.
double estimate_chords(const Pieces& pieces, double tolerance);

/// About how many plain lines would follow the contour within the tolerance.
std::size_t estimate_lines(const Contour& contour, double tolerance);

}  // namespace arcpost
