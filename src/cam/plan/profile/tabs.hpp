#pragma once

#include <vector>

#include "cam/plan/steps/chain.hpp"
#include "cam/plan/steps/measured_contour.hpp"

namespace arcpost {

/// Spreads tabs evenly along each trace that wants them, away from corners. A roughing trace gets those of its
/// finishing trace, so that they line up.
void place_tabs(std::vector<Trace>& traces, const Design& design, Notes& notes);

/// Where along the trace the tool is lifted, in rising order. A tab across the start is in two parts.
std::vector<Range> tab_spans(const Trace& trace, const Track& track);

}  // namespace arcpost
