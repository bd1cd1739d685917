#pragma once

#include "machine/profile.hpp"

namespace arcpost {

/// How finely one program is printed, and what that costs of the tolerance. Lengths are in mm.
struct Precision {
  double mm_per_unit = 1;
  int decimals = 4;
  /// Between one printed number and the next.
  double step = 1e-4;
  double smallest_radius = 0;
  double largest_radius = 0;
  /// What single-precision arithmetic can add.
  double noise = 0;
  /// The share of the tolerance that the fit must leave for printing.
  double allowance = 0;
};

/// The fewest decimals that leave the fit nearly all of the tolerance. `reach` is the largest coordinate. Throws an
/// input error that names the finest tolerance if the controller cannot hold this one.
Precision choose_precision(const Profile& profile, bool inches, double tolerance, double reach);

/// With just these decimals, whatever that costs.
Precision with_decimals(const Profile& profile, bool inches, double tolerance, double reach, int decimals);

}  // namespace arcpost
