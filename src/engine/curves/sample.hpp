#pragma once

#include "engine/curves/piece.hpp"
#include "engine/geometry/box.hpp"

namespace arcpost {

/// Appends short arcs through points of the curve that follow it within `accuracy`, both ways. They meet at angles
/// that shrink with the accuracy, and at a cusp's full angle.
/// `ends`, if given, gets the parameter at the end of each.
void sample_curve(const Curve& curve, double accuracy, std::vector<Segment>& arcs, std::vector<double>* ends = nullptr);

/// Exact pieces as they are, and curves sampled.
std::vector<Segment> sample_pieces(std::span<const Piece> pieces, double accuracy);

/// Good to a thousandth of a micrometre for each millimetre of the piece's size, or better.
Box bounds(std::span<const Piece> pieces);
double length(std::span<const Piece> pieces);

/// Holds the pieces, and may be larger. Much quicker than `bounds` for Béziers.
Box rough_bounds(std::span<const Piece> pieces);

}  // namespace arcpost
