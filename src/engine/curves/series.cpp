#include "engine/curves/series.hpp"

#include <numbers>

namespace arcpost {
namespace {

using Derived = std::array<Interval, 5>;  // a function's value and its first four derivatives

bool is_constant(const Series& a) {
  return std::all_of(a.begin() + 1, a.end(), [](const Interval& term) { return term.is_zero(); });
}

/// The function of `inner`, by the chain rule.
Series composed(const Derived& outer, Series inner) {
  Series result{outer[0]};
  if (is_constant(inner) || outer[0].is_undefined()) return result;
  inner[0] = {};
  Series step = constant(1);
  for (std::size_t order = 1; order < result.size(); ++order) {
    step = step * inner * constant(1.0 / static_cast<double>(order));
    for (std::size_t i = order; i < result.size(); ++i) result[i] = result[i] + outer[order] * step[i];
  }
  return result;
}

Series rough(const Interval& value) {
  return {value, Interval::everything(), Interval::everything(), Interval::everything(), Interval::everything()};
}

Series to_the(const Series& base, double exponent) {
  Derived derived;
  double factor = 1;
  for (std::size_t order = 0; order < derived.size() && factor != 0; ++order) {
    const double left = exponent - static_cast<double>(order);
    derived[order] = factor * power(base[0], left);
    factor *= left;
  }
  return composed(derived, base);
}

Series exponential(const Series& a) {
  const Interval value = through(a[0], [](double x) { return std::exp(x); });
  return composed({value, value, value, value, value}, a);
}

Series logarithm(const Series& a) {
  const Interval u = clipped(a[0], 0, infinity);
  return composed({through(u, [](double x) { return std::log(x); }), power(u, -1), -power(u, -2), 2 * power(u, -3),
                   -6 * power(u, -4)},
                  a);
}

Series arc_tangent(const Series& a) {
  const Interval& u = a[0];
  const Interval w = power(Interval{1} + power(u, 2), -1);
  return composed({through(u, [](double x) { return std::atan(x); }), w, -2 * u * power(w, 2),
                   (6 * power(u, 2) - Interval{2}) * power(w, 3), 24 * (u - power(u, 3)) * power(w, 4)},
                  a);
}

Series arc_sine(const Series& a) {
  const Interval u = clipped(a[0], -1, 1);
  const Interval w = power(Interval{1} - power(u, 2), -0.5);
  return composed({through(u, [](double x) { return std::asin(x); }), w, u * power(w, 3),
                   (Interval{1} + 2 * power(u, 2)) * power(w, 5), (6 * power(u, 3) + 9 * u) * power(w, 7)},
                  a);
}

Series hyperbolic_tangent(const Series& a) {
  const Interval v = through(a[0], [](double x) { return std::tanh(x); });
  const Interval w = Interval{1} - power(v, 2);
  return composed({v, w, -2 * v * w, w * (6 * power(v, 2) - Interval{2}), 8 * v * w * (Interval{2} - 3 * power(v, 2))},
                  a);
}

Series negated(const Series& a) { return Series{} - a; }

Series absolute(const Series& a) {
  if (!a[0].holds(0) || is_constant(a)) return a[0].high < 0 ? negated(a) : a;
  return rough({0, a[0].size()});
}

Series cube_root(const Series& a) {
  if (a[0].holds(0) && !is_constant(a)) return rough(through(a[0], [](double x) { return std::cbrt(x); }));
  return a[0].high < 0 ? negated(to_the(negated(a), 1.0 / 3)) : to_the(a, 1.0 / 3);
}

Series larger(const Series& a, const Series& b) {
  if (a[0].is_undefined() || b[0].is_undefined()) return a + b;
  if (a[0].low > b[0].high) return a;
  if (b[0].low > a[0].high || (is_constant(a) && is_constant(b))) return b;
  return rough({std::max(a[0].low, b[0].low), std::max(a[0].high, b[0].high)});
}

Series stepped(const Series& a, double (*step)(double)) {
  const Interval value = through(a[0], step);
  return value.low == value.high ? Series{value} : rough(value);
}

Series floored(const Series& a) {
  return stepped(a, [](double x) { return std::floor(x); });
}

Series bearing(const Series& y, const Series& x) {
  if (x[0].low > 0) return arc_tangent(y / x);
  if (!y[0].holds(0)) return constant(std::copysign(pi / 2, y[0].low)) - arc_tangent(x / y);
  return rough(y[0].is_zero() && x[0].high < 0 ? Interval{pi} : Interval{-pi, pi});
}

template <Series (*function)(const Series&)>
Series of_one(const Series& a, const Series& /*unused*/) {
  return function(a);
}

using Two = const Series&;

constexpr std::array<SeriesFunction, 26> functions{{
    {"sin", 1, of_one<sine>},
    {"cos", 1, of_one<cosine>},
    {"tan", 1, [](Two a, Two) { return sine(a) / cosine(a); }},
    {"asin", 1, of_one<arc_sine>},
    {"acos", 1, [](Two a, Two) { return constant(pi / 2) - arc_sine(a); }},
    {"atan", 1, of_one<arc_tangent>},
    {"atan2", 2, bearing},
    {"sinh", 1, [](Two a, Two) { return constant(0.5) * (exponential(a) - exponential(negated(a))); }},
    {"cosh", 1, [](Two a, Two) { return constant(0.5) * (exponential(a) + exponential(negated(a))); }},
    {"tanh", 1, of_one<hyperbolic_tangent>},
    {"exp", 1, of_one<exponential>},
    {"ln", 1, of_one<logarithm>},
    {"log", 1, of_one<logarithm>},
    {"log10", 1, [](Two a, Two) { return constant(std::numbers::log10e) * logarithm(a); }},
    {"sqrt", 1, [](Two a, Two) { return to_the(a, 0.5); }},
    {"cbrt", 1, of_one<cube_root>},
    {"pow", 2, raised},
    {"hypot", 2, [](Two a, Two b) { return to_the(to_the(a, 2) + to_the(b, 2), 0.5); }},
    {"abs", 1, of_one<absolute>},
    {"max", 2, larger},
    {"min", 2, [](Two a, Two b) { return negated(larger(negated(a), negated(b))); }},
    {"floor", 1, of_one<floored>},
    {"ceil", 1, [](Two a, Two) { return negated(floored(negated(a))); }},
    {"round", 1, [](Two a, Two) { return stepped(a, [](double x) { return std::round(x); }); }},
    {"sign", 1,
     [](Two a, Two) { return stepped(a, [](double x) { return x == 0 || std::isnan(x) ? x : std::copysign(1, x); }); }},
    {"mod", 2, [](Two a, Two b) { return a - b * floored(a / b); }},
}};

}  // namespace

Series operator+(const Series& a, const Series& b) {
  Series sum;
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] = a[i] + b[i];
  return sum;
}

Series operator-(const Series& a, const Series& b) {
  Series difference;
  for (std::size_t i = 0; i < difference.size(); ++i) difference[i] = a[i] - b[i];
  return difference;
}

Series operator*(const Series& a, const Series& b) {
  Series product{a[0] * b[0]};
  for (std::size_t i = 0; i < product.size(); ++i) {
    for (std::size_t k = i == 0 ? 1 : 0; i + k < product.size() && !a[i].is_zero(); ++k) {
      if (!b[k].is_zero()) product[i + k] = product[i + k] + a[i] * b[k];
    }
  }
  return product;
}

Series operator/(const Series& a, const Series& b) {
  // Zero over zero is no number either.
  return b[0].is_zero() ? rough(Interval::everything()) : a * to_the(b, -1);
}

Series raised(const Series& base, const Series& exponent) {
  return is_constant(exponent) && exponent[0].width() == 0 ? to_the(base, exponent[0].low)
                                                           : exponential(exponent * logarithm(base));
}

Series sine(const Series& angle) {
  const Interval s = sine(angle[0]);
  const Interval c = cosine(angle[0]);
  return composed({s, c, -s, -c, s}, angle);
}

Series cosine(const Series& angle) {
  const Interval s = sine(angle[0]);
  const Interval c = cosine(angle[0]);
  return composed({c, -s, -c, s, c}, angle);
}

std::span<const SeriesFunction> series_functions() { return functions; }

}  // namespace arcpost
