#pragma once

#include "app/commands/request.hpp"
#include "cam/link/link.hpp"
#include "cam/plan/plan.hpp"
#include "post/precision.hpp"

namespace arcpost {

/// A job, with the request that it was made for.
struct RequestedJob : Job {
  RequestedJob(Design read, const Request& asked);

  [[nodiscard]] bool in_inches();
  /// Throws an input error if the machine cannot hold the finest tolerance.
  [[nodiscard]] Precision precision();
  [[nodiscard]] Plan plan(const Precision& precision);

  const Request& request;
  /// As `FitContext::share`, for the next plan.
  double fit_share = 1;
};

}  // namespace arcpost
