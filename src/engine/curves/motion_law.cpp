#include "engine/curves/motion_law.hpp"

#include <cmath>

#include "arcpost/geometry/vec2.hpp"

namespace arcpost {
namespace {

/// A quarter wave of acceleration over the first eighth, which both modified laws begin with.
Lift first_eighth(double peak, double x) {
  constexpr double w = 4 * pi;
  return {peak / w * (x - std::sin(w * x) / w), peak / w * (1 - std::cos(w * x)), peak * std::sin(w * x)};
}

/// From a state at the peak of acceleration, on by `x` as that falls like a cosine of this rate.
Lift easing(const Lift& from, double rate, double x) {
  const double peak = from.acceleration;
  return {from.height + from.velocity * x + peak * (1 - std::cos(rate * x)) / (rate * rate),
          from.velocity + peak * std::sin(rate * x) / rate, peak * std::cos(rate * x)};
}

Lift holding(const Lift& from, double x) {
  return {from.height + (from.velocity + from.acceleration * x / 2) * x, from.velocity + from.acceleration * x,
          from.acceleration};
}

Lift first_half(MotionLaw law, double x) {
  const double peak = law == MotionLaw::modified_sine ? 4 * pi * pi / (4 + pi) : 8 * pi / (2 + pi);
  if (x <= 0.125) return first_eighth(peak, x);
  const Lift at_the_peak = first_eighth(peak, 0.125);
  if (law == MotionLaw::modified_sine) return easing(at_the_peak, 4 * pi / 3, x - 0.125);
  return x <= 0.375 ? holding(at_the_peak, x - 0.125) : easing(holding(at_the_peak, 0.25), 4 * pi, x - 0.375);
}

}  // namespace

Lift unit_rise(MotionLaw law, double x) {
  const double rest = 1 - x;
  switch (law) {
    case MotionLaw::dwell: return {};
    case MotionLaw::constant_velocity: return {x, 1, 0};
    case MotionLaw::harmonic:
      return {(1 - std::cos(pi * x)) / 2, pi / 2 * std::sin(pi * x), pi * pi / 2 * std::cos(pi * x)};
    case MotionLaw::cycloidal:
      return {x - std::sin(2 * pi * x) / (2 * pi), 1 - std::cos(2 * pi * x), 2 * pi * std::sin(2 * pi * x)};
    case MotionLaw::p345:
      return {x * x * x * (10 - x * (15 - 6 * x)), 30 * std::pow(x * rest, 2), 60 * x * rest * (rest - x)};
    case MotionLaw::p4567:
      return {std::pow(x, 4) * (35 - x * (84 - x * (70 - 20 * x))), 140 * std::pow(x * rest, 3),
              420 * std::pow(x * rest, 2) * (rest - x)};
    default: break;
  }
  if (x <= 0.5) return first_half(law, x);
  const Lift mirrored = first_half(law, rest);
  return {1 - mirrored.height, mirrored.velocity, -mirrored.acceleration};
}

void append_motion(std::vector<LiftSpan>& spans, MotionLaw law, double rise, double angle) {
  const double from = spans.empty() ? 0 : spans.back().to;
  const double height = spans.empty() ? 0 : spans.back().at(from).height;
  const auto lift = [=](double at) {
    const Lift unit = unit_rise(law, (at - from) / angle);
    return Lift{height + rise * unit.height, rise * unit.velocity / angle, rise * unit.acceleration / (angle * angle)};
  };
  // The modified laws change their formula at eighths.
  const int parts = law == MotionLaw::dwell ? 1 : 8;
  for (int i = 0; i < parts; ++i)
    spans.push_back({from + angle * i / parts, from + angle * (i + 1) / parts, lift, law == MotionLaw::dwell});
}

std::vector<LiftSpan> spans_through(const std::vector<std::array<double, 2>>& table) {
  const std::size_t count = table.size();
  const auto gap = [&](std::size_t i) {
    return table[(i + 1) % count][0] - table[i][0] + (i + 1 == count ? 2 * pi : 0);
  };
  const auto slope = [&](std::size_t i) { return (table[(i + 1) % count][1] - table[i][1]) / gap(i); };
  // Each sweep at least halves the error.
  constexpr int sweeps = 60;
  std::vector<double> bends(count);
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t last = (i + count - 1) % count;
      bends[i] = (6 * (slope(i) - slope(last)) - gap(last) * bends[last] - gap(i) * bends[(i + 1) % count]) /
                 (2 * (gap(last) + gap(i)));
    }
  }
  std::vector<LiftSpan> spans;
  for (std::size_t i = 0; i < count; ++i) {
    const double from = table[i][0];
    const double jerk = (bends[(i + 1) % count] - bends[i]) / gap(i);
    const Lift start{table[i][1], slope(i) - gap(i) * (2 * bends[i] + bends[(i + 1) % count]) / 6, bends[i]};
    spans.push_back({from, from + gap(i), [=](double at) {
                       const double x = at - from;
                       const Lift even = holding(start, x);
                       return Lift{even.height + jerk * x * x * x / 6, even.velocity + jerk * x * x / 2,
                                   even.acceleration + jerk * x};
                     }});
  }
  return spans;
}

}  // namespace arcpost
