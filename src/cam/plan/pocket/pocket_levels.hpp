#pragma once

#include "cam/plan/pocket/ring_tour.hpp"
#include "cam/plan/steps/passes.hpp"

namespace arcpost {

/// Of the tool's radius: a helix this wide leaves no core, and has room for its chips.
constexpr double helix_share = 0.75;

/// Adds the laps at each level of the settings, each with its way down.
void cut_levels(const std::vector<Lap>& laps, const std::string& label, const CutSettings& settings,
                const Limits& limits, ChainCuts& result);

}  // namespace arcpost
