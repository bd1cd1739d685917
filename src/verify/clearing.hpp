#pragma once

#include "verify/cuts.hpp"

// Pockets, fills, drilled holes and relieved corners.
namespace arcpost {

/// Whether it is a short line to or from where the tool just touches a corner that is to be relieved.
bool is_a_relief(const Segment& cut, const References& references);

/// Gives each pass that drills a hole or works in an area that purpose.
void find_clearing_passes(Cuts& cuts, const References& references);

/// How far an engagement of such a pass cuts beyond its area or its hole, or below its floor.
Worst measure_overreach(const Engagement& engagement, const References& references);

/// The worst of what is left of them all, down to their depths.
Worst measure_uncleared(const Cuts& cuts, const References& references);

}  // namespace arcpost
