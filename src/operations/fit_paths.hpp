#pragma once

#include <functional>
#include <vector>

#include "base/limits.hpp"
#include "fit/options.hpp"
#include "geometry/contour.hpp"
#include "operations/settings.hpp"

namespace arcpost {

struct FitContext {
  /// What the controller can take; the rest comes from each path's settings.
  FitOptions machine{};
  /// The share of each tolerance that printing needs, in mm.
  double allowance = 0;
  bool has_arcs = true;
  bool has_helices = true;
  Limits limits{};
  /// Called with the share that is done, from any thread.
  std::function<void(double)> progress{};
};

/// One contour for each path, fitted with what the later steps leave of its tolerance. Sets `effort` to the level
/// that paths without their own were given.
std::vector<Contour> fit_paths(const Design& design, const PathSettings& settings, const FitContext& context,
                               int& effort);

}  // namespace arcpost
