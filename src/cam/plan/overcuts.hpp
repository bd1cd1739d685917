#pragma once

#include "cam/job/cut_settings.hpp"
#include "model/design/design.hpp"
#include "model/parts/areas.hpp"

// Warnings for cuts that are made as they are set, but take away something else that is drawn.
namespace arcpost {

/// For a dog-bone or a T-bone that reaches another contour.
void warn_of_breaches(const Design& design, const Parts& parts, const std::vector<Area>& areas,
                      const PathSettings& settings, Notes& notes);

/// For a pocket that lies wholly in a deeper one, as a step that was meant to stand would.
void warn_of_lost_steps(const Design& design, const std::vector<Area>& areas, const PathSettings& settings,
                        Notes& notes);

}  // namespace arcpost
