#pragma once

#include "engine/curves/piece.hpp"

namespace arcpost {

struct Nurbs {
  std::size_t degree = 3;
  std::vector<Vec2> points{};
  std::vector<double> knots{};    // empty: clamped and uniform
  std::vector<double> weights{};  // empty: all 1
};

/// Appends one exact Bézier for each knot span. Throws an input error if the counts, knots or weights are wrong.
void append_nurbs(Pieces& pieces, Nurbs nurbs);

/// The cubic spline that CAD programs draw through fit points: chord-length knots, and at each end either the given
/// unit tangent or no curvature.
void append_fit_point_spline(Pieces& pieces, std::vector<Vec2> points, bool closed, std::optional<Vec2> start_tangent,
                             std::optional<Vec2> end_tangent);

}  // namespace arcpost
