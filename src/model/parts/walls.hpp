#pragma once

#include "model/parts/outlines.hpp"
#include "model/parts/parts.hpp"

namespace arcpost {

/// A loop of the overlay as stretches of the paths that it follows, with their edges and true curves.
std::vector<Wall> walls_along(std::vector<Overlay::Run>& loop, const Outlines& outlines, double tolerance);

}  // namespace arcpost
