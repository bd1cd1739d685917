#pragma once

#include "model/machine/profile.hpp"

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
  /// Where the motion is to hold the tolerance: what blending may add, and whether the firmware's chords count.
  double blending = 0;
  bool counts_chords = false;
};

/// The fewest decimals that leave the fit nearly all of the tolerance. `reach` is the largest coordinate. Throws an
/// input error that names the finest tolerance if the controller cannot hold this one. With a one-sided band, only
/// `usable` of the tolerance is left on each side.
Precision choose_precision(const Profile& profile, bool inches, double tolerance, double reach, double usable = 1);

/// What the program lets the controller's blending add.
double blending_for(double tolerance, const Precision& precision);

/// Sets aside the controller's own share, from the fit's. Throws an input error if too little is left.
Precision holding_motion(Precision precision, const Profile& profile, double tolerance);

/// With just these decimals, whatever that costs.
Precision with_decimals(const Profile& profile, bool inches, double tolerance, double reach, int decimals);

}  // namespace arcpost
