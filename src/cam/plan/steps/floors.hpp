#pragma once

#include "cam/job/job.hpp"
#include "cam/plan/steps/chain.hpp"

namespace arcpost {

/// The warning for a `start_depth` above which no earlier operation is known to have cleared the stock.
Note uncleared_start(const std::string& title, const CutSettings& settings, Vec2 at);

/// Starts each chain that lies in a pocket at that pocket's floor, if the pocket can be cut first. Pockets themselves
/// have been planned so already.
void start_in_floors(Chains& chains, const Job& job, Notes& notes);

}  // namespace arcpost
