#pragma once

#include "cam/plan/profile/profile.hpp"

namespace arcpost {

/// Adds the chains that run at the tool's radius from the walls, and from open paths with a side.
void plan_beside(const ProfileInput& input, Chains& chains, Notes& notes);

}  // namespace arcpost
