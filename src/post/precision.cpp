#include "post/precision.hpp"

#include <algorithm>
#include <cmath>

#include "base/budget.hpp"
#include "base/error.hpp"
#include "base/number.hpp"
#include "base/units.hpp"

namespace arcpost {
namespace {

/// Rounding the ends and the centre moves an arc of up to 60° by at most this many steps. The rounder halves a
/// longer one that happens to need more.
constexpr double steps_lost = 1.5;
/// Of a number, after reading it and one sum: two units in a float's last place.
constexpr double float_error = 2.4e-7;
constexpr double radius_share = 0.03;  // what a long radius may lose in a float, of the tolerance

double step_of(bool inches, int decimals) { return (inches ? mm_per_inch : 1) / powers_of_ten.at(decimals); }

double largest_printable(const Profile& profile, bool inches, int decimals) {
  return 0.999 * step_of(inches, decimals) * powers_of_ten.at(profile.numbers.digits);
}

/// An absolute centre lies a radius beyond the part.
double largest_number(const Profile& profile, double reach) {
  return reach * (profile.arcs.form == ArcForm::absolute ? 2 : 1);
}

Precision precision_for(const Profile& profile, bool inches, double tolerance, double reach) {
  const int extra = inches ? 1 : 0;
  int decimals = profile.numbers.decimals + extra;
  while (decimals < profile.numbers.most_decimals + extra &&
         steps_lost * step_of(inches, decimals) > share::printing * tolerance)
    ++decimals;
  constexpr double room_for_radii = 50;  // mm; with less, ordinary arcs would become lines
  while (decimals > 0 &&
         std::max(largest_number(profile, reach), room_for_radii) > largest_printable(profile, inches, decimals))
    --decimals;
  return with_decimals(profile, inches, tolerance, reach, decimals);
}

}  // namespace

Precision with_decimals(const Profile& profile, bool inches, double tolerance, double reach, int decimals) {
  Precision precision{inches ? mm_per_inch : 1, decimals, step_of(inches, decimals)};
  constexpr double steps_in_a_radius = 5;
  precision.smallest_radius = std::max(profile.arcs.smallest_radius, steps_in_a_radius * precision.step);
  precision.largest_radius = std::min(profile.arcs.largest_radius, largest_printable(profile, inches, decimals) -
                                                                       (largest_number(profile, reach) - reach));
  if (profile.numbers.float32) {
    precision.largest_radius = std::min(precision.largest_radius, radius_share * tolerance / float_error);
    precision.noise = float_error * (precision.largest_radius + reach);
  }
  precision.allowance = steps_lost * precision.step + precision.noise;
  return precision;
}

double blending_for(double tolerance, const Precision& precision) {
  return std::max(precision.step, precision.mm_per_unit *
                                      rounded(share::blending * tolerance / precision.mm_per_unit, precision.decimals));
}

Precision holding_motion(Precision precision, const Profile& profile, double tolerance) {
  if (profile.program.blending.find("{tolerance}") != std::string::npos)
    precision.blending = blending_for(tolerance, precision);
  const Profile::Arcs& arcs = profile.arcs;
  precision.counts_chords = arcs.chord_tolerance > 0 || arcs.longest_chord > 0;
  // Where their number is rounded down, two chords may do for nearly three.
  const double usual_chords =
      arcs.chord_tolerance > 0 ? arcs.chord_tolerance * (arcs.chords_round_down ? 2.25 : 1) : tolerance;
  precision.allowance +=
      precision.blending + (precision.counts_chords ? std::min(usual_chords, share::most_chords * tolerance) : 0);
  if (precision.allowance > share::most_of_the_controller * tolerance)
    fail("a tolerance of {} mm leaves no room for the motion of {}; give a larger one, or --hold program",
         plain_number(tolerance, 7), profile.name);
  return precision;
}

Precision choose_precision(const Profile& profile, bool inches, double tolerance, double reach, double usable) {
  const auto holds = [&](double whole) {
    const double wanted = usable * whole;
    return precision_for(profile, inches, wanted, reach).allowance <= share::most_printing * wanted * (1 + 1e-9);
  };
  if (holds(tolerance)) return precision_for(profile, inches, usable * tolerance, reach);
  // The next round figure that does: two digits at a time.
  double finest = tolerance;
  while (!holds(finest)) {
    const double unit = std::pow(10, std::floor(std::log10(finest) + 1e-9) - 1);
    finest = (std::floor(finest / unit + 1e-6) + 1) * unit;
  }
  fail("a tolerance of {} mm is too fine to print for {} at this size{}; the finest it can hold is {} mm",
       plain_number(tolerance, 7), profile.name, usable < 1 ? " with `band`" : "", plain_number(finest, 7));
}

}  // namespace arcpost
