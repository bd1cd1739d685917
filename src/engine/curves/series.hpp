#pragma once

#include <array>
#include <span>
#include <string_view>

#include "engine/curves/interval.hpp"

namespace arcpost {

/// Bounds on a function of t and its first four derivatives, each over its factorial, for all t in some range. Where
/// the function may have a kink or a jump there, the derivatives are unbounded.
using Series = std::array<Interval, 5>;

inline Series constant(double value) { return {Interval{value}}; }
inline Series variable(const Interval& range) { return {range, Interval{1}}; }

Series operator+(const Series& a, const Series& b);
Series operator-(const Series& a, const Series& b);
Series operator*(const Series& a, const Series& b);
Series operator/(const Series& a, const Series& b);
Series raised(const Series& base, const Series& exponent);
Series sine(const Series& angle);
Series cosine(const Series& angle);

/// One that a formula can name. With one argument, it ignores the second.
struct SeriesFunction {
  std::string_view name;
  int arguments;
  Series (*apply)(const Series&, const Series&);
};

std::span<const SeriesFunction> series_functions();

}  // namespace arcpost
