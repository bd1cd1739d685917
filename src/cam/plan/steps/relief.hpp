#pragma once

#include "cam/job/cut_settings.hpp"
#include "model/parts/corners.hpp"

namespace arcpost {

/// Where the tool's centre turns back, having come from `from`.
Vec2 relief_tip(const InsideCorner& corner, Vec2 from, Relief relief, double distance);

/// Where the contour passes each of these corners, sends the tool into it and back, until it is `distance` away.
/// A dog-bone goes straight at the corner. A T-bone runs on along the shorter wall, into the longer one.
void relieve(Contour& contour, const std::vector<InsideCorner>& corners, double distance, const PathSettings& settings);

}  // namespace arcpost
