#pragma once

#include <vector>

#include "cam/plan/steps/chain.hpp"
#include "cam/plan/steps/measured_contour.hpp"

namespace arcpost {

/// Spreads tabs evenly along each chain that wants them, away from corners. A roughing chain gets those of its
/// finishing chain, so that they line up.
void place_tabs(std::vector<Chain>& chains, const Design& design, Notes& notes);

/// Where along the chain the tool is lifted, in rising order. A tab across the start is in two parts.
std::vector<Range> tab_spans(const Chain& chain, const MeasuredContour& measured);

}  // namespace arcpost
