#pragma once

#include "cam/plan/profile/profile.hpp"
#include "model/design/round.hpp"

namespace arcpost {

Chain drilled_hole(Vec2 centre, std::size_t path, const ProfileInput& input);

/// Adds a hole at the centre of each circle and at each point that has the operation `drill`.
void plan_holes(const ProfileInput& input, std::vector<Chain>& chains, Notes& notes);

/// Shortens the way through each run of holes that have one tool.
void shorten_drilling(std::vector<Chain>& chains);

}  // namespace arcpost
