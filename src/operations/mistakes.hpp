#pragma once

#include "operations/trace.hpp"

// Warnings for jobs that can be cut as they are set, but were hardly meant so.
namespace arcpost {

/// For paths that are cut on the line under the side `auto`, or lose their tabs, because they are open.
void warn_of_open_paths(const Design& design, const PathSettings& settings, Notes& notes);

/// For paths that rounding leaves nothing of.
void warn_of_specks(const std::vector<Contour>& contours, const Design& design, double last_digit, Notes& notes);

/// For what `auto` takes to be a part only because the outline round it is on a layer that was not selected.
void warn_of_lone_holes(const std::vector<Trace>& traces, const Design& design, Notes& notes);

/// For what is cut after the part that it lies in may have come loose.
void warn_of_loose_parts(const std::vector<Trace>& traces, const Design& design, Notes& notes);

}  // namespace arcpost
