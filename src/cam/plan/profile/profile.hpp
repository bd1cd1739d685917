#pragma once

#include "cam/plan/steps/chain.hpp"
#include "cam/plan/steps/fit_paths.hpp"

// The profile operation: a cut along each path, on the line or beside it.
namespace arcpost {

struct ProfileInput {
  const Design& design;
  const Parts& parts;
  const PathSettings& settings;
  const DesignFitter& fitter;
  /// The step of the printed numbers, in mm.
  double last_digit;
  /// The tool is a spindle's.
  bool is_milled;
};

Chains plan_profiles(const ProfileInput& input, Notes& notes);

/// 1 if a cut on the line must keep to the left of its path, -1 to the right, and 0 if neither.
inline int band_side(Band band, int waste_side) {
  return band == Band::waste ? waste_side : (band == Band::left ? 1 : (band == Band::right ? -1 : 0));
}

/// For each path: whether it is a closed one on the line whose settings need to know a part from a hole, and which.
std::vector<Encloses> enclosed_by_lines(const Design& design, const PathSettings& settings);

}  // namespace arcpost
