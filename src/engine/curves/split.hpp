#pragma once

#include "engine/curves/piece.hpp"

namespace arcpost {

/// The parameters, from 0 to 1, that split the curve into spirals: its inflections, curvature extrema and cusps.
std::vector<double> spiral_breaks(const Curve& curve);

/// At least how many spirals that makes, from a few samples.
std::size_t fewest_spirals(const Curve& curve);

/// Infinite if every piece is straight; 0 at a cusp. Corners between pieces do not count.
double smallest_radius(std::span<const Piece> pieces);

}  // namespace arcpost
