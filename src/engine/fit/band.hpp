#pragma once

#include "engine/geometry/contour.hpp"

namespace arcpost {

/// The contour moved a hair to its left, or to its right if that is negative. Unlike an offset, it may cross itself.
/// It stays within twice that distance of each corner, but for the tip of a cusp.
Contour moved_aside(const Contour& contour, double to_left);

}  // namespace arcpost
