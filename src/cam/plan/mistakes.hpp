#pragma once

#include "cam/plan/steps/chain.hpp"
#include "model/parts/parts.hpp"

// Warnings for jobs that can be cut as they are set, but were hardly meant so.
namespace arcpost {

/// For paths that are cut on the line under the side `auto`, or lose their tabs, because they are open.
void warn_of_open_paths(const Design& design, const PathSettings& settings, Notes& notes);

/// For paths that rounding leaves nothing of.
void warn_of_specks(const std::vector<Chain>& chains, const Design& design, double last_digit, Notes& notes);

/// For what `auto` takes to be a part only because the outline round it is on a layer that was not selected.
void warn_of_lone_holes(const Design& design, const Parts& parts, const PathSettings& settings, Notes& notes);

/// For contours that a union takes in, whole or nearly.
void warn_of_unions(const Design& design, const Parts& parts, Notes& notes);

/// For what `auto` takes to be an island, although it goes deeper than its hole: the bore of a counterbore.
void warn_of_holes_in_recesses(const Design& design, const Parts& parts, const PathSettings& settings, Notes& notes);

/// Says that a torch's small holes are cut in their own way.
void note_small_holes(const std::vector<Chain>& chains, Notes& notes);

/// For a finishing pass on a part without tabs, by a tool that cannot leave a skin to hold it.
void warn_of_loose_finishing(const std::vector<Chain>& chains, const Design& design, Notes& notes);

/// For what is cut after a part that it lies in, or touches, may have come loose.
void warn_of_loose_parts(const Chains& planned, const Design& design, const Stock& stock, Notes& notes);

}  // namespace arcpost
