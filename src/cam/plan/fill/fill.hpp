#pragma once

#include "cam/plan/profile/profile.hpp"
#include "model/parts/areas.hpp"

namespace arcpost {

/// Adds a chain of parallel lines for each island of the area. Throws an input error if they are too many.
void plan_fill(const Area& area, const ProfileInput& input, const Limits& limits, std::vector<Chain>& chains,
               Notes& notes);

}  // namespace arcpost
