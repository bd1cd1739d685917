#pragma once

#include "engine/curves/curve.hpp"
#include "engine/geometry/contour.hpp"

namespace arcpost {

/// The method of Chen 1998, chapters 3 and 5: split the curve into spirals, fit each with the biarc through the
/// incentre of its tangent triangle, and split again at the point of greatest deviation until that is small enough.
void fit_biarcs(const Curve& curve, double tolerance, Contour& out);

}  // namespace arcpost
