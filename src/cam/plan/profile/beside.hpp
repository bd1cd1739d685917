#pragma once

#include "cam/plan/steps/plan_input.hpp"

namespace arcpost {

/// Adds the chains that run at the tool's radius from the walls, and from open paths with a side.
void plan_beside(const PlanInput& input, Chains& chains, Notes& notes);

}  // namespace arcpost
