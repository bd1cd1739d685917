#include "engine/curves/interval.hpp"

namespace arcpost {
namespace {

constexpr Interval undefined{NAN, NAN};

/// `at` gives the wave, which has a crest at `crest`.
Interval wave(const Interval& angle, double (*at)(double), double crest) {
  if (angle.is_undefined()) return undefined;
  if (angle.width() >= 2 * pi) return {-1, 1};
  Interval result = through(angle, at);
  const auto passes = [&](double phase) {
    return phase + 2 * pi * std::ceil((angle.low - phase) / (2 * pi)) < angle.high;
  };
  if (angle.low < angle.high && passes(crest)) result.high = 1;
  if (angle.low < angle.high && passes(crest + pi)) result.low = -1;
  return result;
}

}  // namespace

Interval operator+(const Interval& a, const Interval& b) {
  if (a.is_undefined() || b.is_undefined()) return undefined;
  const Interval sum{a.low + b.low, a.high + b.high};
  return sum.is_undefined() ? Interval::everything() : sum;
}

Interval operator*(const Interval& a, const Interval& b) {
  if (a.is_undefined() || b.is_undefined()) return undefined;
  // An infinite bound is never reached, so zero times it is zero.
  const auto times = [](double x, double y) { return x == 0 || y == 0 ? 0 : x * y; };
  const auto [low, high] =
      std::minmax({times(a.low, b.low), times(a.low, b.high), times(a.high, b.low), times(a.high, b.high)});
  return {low, high};
}

Interval clipped(const Interval& a, double low, double high) {
  constexpr double rounding = 1e-11;
  if (a.is_undefined() || a.high < low - rounding || a.low > high + rounding) return undefined;
  return {std::clamp(a.low, low, high), std::clamp(a.high, low, high)};
}

Interval power(const Interval& base, double exponent) {
  if (base.is_undefined()) return undefined;
  if (exponent == 0) return {1};
  const auto raised = [&](double value) { return std::pow(value, exponent); };
  if (exponent != std::rint(exponent)) return through(clipped(base, 0, infinity), raised);
  if (!base.holds(0)) return through(base, raised);
  const bool is_even = std::fmod(exponent, 2) == 0;
  if (exponent < 0)
    return is_even || (base.low == 0 && base.high > 0) ? Interval{raised(base.size()), infinity}
                                                       : Interval::everything();
  return is_even ? Interval{0, raised(base.size())} : through(base, raised);
}

Interval sine(const Interval& angle) {
  return wave(
      angle, [](double x) { return std::sin(x); }, pi / 2);
}

Interval cosine(const Interval& angle) {
  return wave(
      angle, [](double x) { return std::cos(x); }, 0);
}

}  // namespace arcpost
