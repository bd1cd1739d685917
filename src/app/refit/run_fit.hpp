#pragma once

#include <vector>

#include "app/refit/run.hpp"
#include "engine/fit/options.hpp"
#include "post/rounder.hpp"

namespace arcpost {

struct RefittedMove {
  PrintedMove printed;
  Plane plane;
  double deviation;
};

/// The fewest moves found that stay within the tolerance of the run, in space and both ways, and end on its very
/// last point. They are never more than merging its lines alone gives. `options` holds the whole tolerance.
std::vector<RefittedMove> fit_run(const MoveRun& run, const Profile& profile, const Precision& precision,
                                  const FitOptions& options);

}  // namespace arcpost
