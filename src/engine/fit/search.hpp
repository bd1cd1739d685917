#pragma once

#include "engine/fit/landing.hpp"

namespace arcpost {

/// Few tangent arcs along the whole guide, with their joints anywhere inside the tolerance band. docs/fitting.md
/// explains the search. It always succeeds: where it gets stuck, biarcs or the guide's own spans get it past.
std::vector<GuidedSegment> search_arcs(const Guide& guide, const RunEnds& ends, const FitOptions& options);

}  // namespace arcpost
