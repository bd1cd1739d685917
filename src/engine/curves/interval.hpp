#pragma once

#include <algorithm>
#include <cmath>

#include "engine/geometry/box.hpp"

namespace arcpost {

/// Every value that something can take. Rounding is not counted: it is a billion times under any tolerance.
struct Interval {
  double low = 0;
  double high = low;

  static constexpr Interval everything() { return {-infinity, infinity}; }
  static Interval spanning(double a, double b) {
    return std::isnan(a) || std::isnan(b) ? Interval{NAN, NAN} : Interval{std::min(a, b), std::max(a, b)};
  }

  [[nodiscard]] bool holds(double value) const { return low <= value && value <= high; }
  [[nodiscard]] bool is_zero() const { return low == 0 && high == 0; }
  /// Outside a function's domain.
  [[nodiscard]] bool is_undefined() const { return std::isnan(low) || std::isnan(high); }
  [[nodiscard]] double size() const { return is_undefined() ? infinity : std::max(-low, high); }
  [[nodiscard]] double width() const { return std::isfinite(high - low) ? high - low : infinity; }
};

Interval operator+(const Interval& a, const Interval& b);
Interval operator*(const Interval& a, const Interval& b);
inline Interval operator-(const Interval& a) { return {-a.high, -a.low}; }
inline Interval operator-(const Interval& a, const Interval& b) { return a + -b; }
inline Interval operator*(double k, const Interval& a) { return Interval{k} * a; }

/// The part of it that lies between these. Undefined if there is none, beyond rounding.
Interval clipped(const Interval& a, double low, double high);
/// A negative base needs a whole exponent.
Interval power(const Interval& base, double exponent);
Interval sine(const Interval& angle);
Interval cosine(const Interval& angle);

/// For a function that only rises or only falls.
template <typename Function>
Interval through(const Interval& a, const Function& function) {
  return Interval::spanning(function(a.low), function(a.high));
}

}  // namespace arcpost
