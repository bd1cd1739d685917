#pragma once

#include "cam/plan/profile/profile.hpp"
#include "cam/plan/steps/passes.hpp"
#include "model/parts/areas.hpp"

namespace arcpost {

/// Adds a chain for each island of the area that the tool can clear without leaving it.
void plan_pocket(const Area& area, const ProfileInput& input, const PassContext& context, const Limits& limits,
                 Chains& chains, Notes& notes);

}  // namespace arcpost
