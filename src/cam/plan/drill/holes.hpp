#pragma once

#include "cam/plan/steps/plan_input.hpp"

namespace arcpost {

Chain drilled_hole(Vec2 centre, std::size_t path, const DrillStroke& stroke, const PlanInput& input);

/// Shortens the way through each run of holes that have one tool.
void shorten_drilling(std::vector<Chain>& chains);

}  // namespace arcpost
