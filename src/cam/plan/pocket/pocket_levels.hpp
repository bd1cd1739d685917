#pragma once

#include "cam/plan/pocket/rest.hpp"
#include "cam/plan/pocket/ring_tour.hpp"
#include "cam/plan/steps/passes.hpp"

namespace arcpost {

/// Of the tool's radius: a helix this wide leaves no core, and has room for its chips.
constexpr double helix_share = 0.75;

/// Adds the laps at each level of the layer, each with its way down. `is_open_above` says that no stock is left over
/// the layer.
void cut_levels(const std::vector<Lap>& laps, const Layer& layer, bool is_open_above, const std::string& label,
                const CutSettings& settings, const Limits& limits, ChainCuts& result);

}  // namespace arcpost
