#pragma once

#include <string>
#include <vector>

#include "arcpost/geometry/vec2.hpp"

namespace arcpost {

/// "the point (3, 4)", for messages.
std::string point_name(const std::vector<Vec2>& points, std::size_t index);

/// The points, without a last one that only repeats the first of a closed curve. Throws an input error that names
/// the point if there are too few, two coincide, or the polyline through them doubles straight back.
std::vector<Vec2> checked_control_points(std::vector<Vec2> points, bool closed);

}  // namespace arcpost
