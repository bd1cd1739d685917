#pragma once

#include "cam/plan/profile/profile.hpp"

namespace arcpost {

/// Adds the traces that run at the tool's radius from the walls, and from open paths with a side.
void trace_beside(const ProfileInput& input, Traces& traces, Notes& notes);

}  // namespace arcpost
