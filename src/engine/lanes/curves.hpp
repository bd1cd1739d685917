#pragma once

#include "engine/lanes/lanes.hpp"
#include "engine/lanes/registers.hpp"

namespace arcpost::lanes {

/// The sampler's loops over the parts of a curve.
template <typename Processor>
struct CurveCode {
  using Points = PointsOf<Processor>;
  using Doubles = typename Points::Doubles;

  static void evaluate_cubic(const double* controls, CurveParts& parts) {
    const auto control = [&](std::size_t i) { return Points::all(controls[2 * i], controls[2 * i + 1]); };
    const auto evaluate = [&](Doubles t, CurveParts::Samples& samples, int i) {
      const Doubles s = 1 - t;
      const Points before = (s * s) * control(0) + (2 * s * t) * control(1) + (t * t) * control(2);
      const Points after = (s * s) * control(1) + (2 * s * t) * control(2) + (t * t) * control(3);
      (s * before + t * after).store_at(samples.x + i, samples.y + i);
      (3 * (after - before)).store_at(samples.velocity_x + i, samples.velocity_y + i);
    };
    const double step = (parts.to - parts.from) / parts.count;
    for (int i = 0; i < parts.count; i += Points::width) {
      const Doubles number = Points::lane_numbers() + i;
      const Doubles from = parts.from + step * number;
      const Doubles to = number + 1 == parts.count ? parts.to - Doubles{} : parts.from + step * (number + 1);
      evaluate(from, parts.starts, i);
      evaluate(0.5 * (from + to), parts.middles, i);
      evaluate(to, parts.ends, i);
    }
  }

  /// Tries the arc through each part's ends and middle. The measure is the curve's velocity at those three points: with
  /// the error zero at all three, its slopes there bound it in between.
  static void judge(double accuracy, CurveParts& parts) {
    // A cubic with zeros at 0, 1/2 and 1 peaks at 0.048 of its end slope. Twice that covers the higher terms.
    constexpr double peak_per_slope = 0.1;
    // Of half a part. Keeps every arc so flat that a parabola describes its distance from another.
    constexpr double largest_turn = 0.2;
    constexpr double largest_slope = 0.02;  // so that short arcs do not meet at what looks like a corner
    constexpr int most_parts = 5;           // at once: the error is rarely even along a long part
    const double step = (parts.to - parts.from) / parts.count;
    for (int i = 0; i < parts.count; i += Points::width) {
      const auto point = [&](const CurveParts::Samples& of) { return Points::at(of.x + i, of.y + i); };
      const auto velocity = [&](const CurveParts::Samples& of) {
        return Points::at(of.velocity_x + i, of.velocity_y + i);
      };
      const Points a = point(parts.middles) - point(parts.starts);
      const Points b = point(parts.ends) - point(parts.middles);
      const Points chord = point(parts.ends) - point(parts.starts);
      const Points leaving = velocity(parts.starts);
      const Points passing = velocity(parts.middles);
      const Points arriving = velocity(parts.ends);
      // The velocity's middle control vector if it is a quadratic; with the other two it encloses every velocity.
      const Points inner = 2 * passing - 0.5 * (leaving + arriving);
      const Doubles fastest = larger(norm_squared(inner), larger(norm_squared(leaving), norm_squared(arriving)));
      const Points bend = in_frame(b, a);
      const Doubles still = (-1e-9 * step) * fastest;  // lets a velocity of zero pass for all its rounding noise
      const auto advances =
          (bend.x > 0) & (smaller(dot(inner, chord), smaller(dot(leaving, a), dot(arriving, b))) >= still);

      // Times the heading's squared length. A velocity that is only rounding noise has no direction to compare.
      const auto sine_squared = [&](const Points& actual, const Points& heading) {
        const Doubles across = cross(actual, heading);
        return across * across / larger(norm_squared(actual), 1e-12 * fastest);
      };
      // The circle's heading at each point is a product of the three chords.
      const Doubles per_squares = 1 / (norm_squared(a) * norm_squared(b) * norm_squared(chord));
      const Doubles slope_squared = per_squares * larger(sine_squared(leaving, rotated(in_frame(a, b), chord)),
                                                         larger(sine_squared(passing, rotated(in_frame(a, chord), b)),
                                                                sine_squared(arriving, rotated(bend, chord))));
      const Doubles excess_squared =
          slope_squared * (peak_per_slope * peak_per_slope / (accuracy * accuracy) * norm_squared(chord));
      // Simpson's rule holds where the velocity really is near a quadratic.
      const Points unexplained = chord - (step / 6) * (leaving + 4 * passing + arriving);
      const auto is_plain =
          (norm_squared(unexplained) <= 1e-4 * norm_squared(chord)) & (slope_squared <= largest_slope * largest_slope);
      const auto holds = advances & is_plain & (excess_squared <= 1) & (size_of(bend.y) <= largest_turn * bend.x);

      Doubles needed = Doubles{} + 2;
      for (int count = 2; count < most_parts; ++count) {
        const double cube = count * count * count;  // the error falls with the cube of the length
        const auto too_few = (cube * cube < excess_squared) | (count * largest_turn * bend.x < size_of(bend.y));
        needed = (advances & too_few) ? Doubles{} + (count + 1) : needed;
      }
      needed = holds ? Doubles{} + 1 : needed;
      needed = fastest * (step * step) <= accuracy * accuracy ? Doubles{} : needed;
      // Infinity times zero is not a number.
      store(parts.needed + i, needed + 0 * (norm_squared(inner) + norm_squared(chord)));

      const auto bulge_of = [&](const Points& half) {
        const Doubles sine = bend.y * Processor::root(norm_squared(half) * per_squares);
        const Doubles square = sine * sine;  // at most 0.04, so four terms give tan(asin(s) / 2) to 1e-7 of itself
        return sine * (0.5 + square * (0.125 + square * (0.0625 + square * 0.0390625)));
      };
      store(parts.first_bulge + i, bulge_of(a));
      store(parts.second_bulge + i, bulge_of(b));
    }
  }
};

}  // namespace arcpost::lanes
