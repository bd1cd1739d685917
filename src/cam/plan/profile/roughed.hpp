#pragma once

#include "cam/job/job.hpp"
#include "cam/plan/steps/chain.hpp"

namespace arcpost {

/// Lets a roughing chain with no tabs stop short, where it would free a part or a slug with work on it.
void leave_skins(std::vector<Chain>& chains);

/// Tells each finishing chain what earlier chains have cut along it. The skins must be known.
void find_roughed(std::vector<Chain>& chains, const Job& job);

}  // namespace arcpost
