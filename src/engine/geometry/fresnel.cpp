// The closed forms divide by a, and lose their digits near lines and circles. Instead: quadrature where the phase
// turns slowly, and integration by parts where it turns fast.
#include "arcpost/geometry/fresnel.hpp"

#include <algorithm>

#include "engine/geometry/quadrature.hpp"

namespace arcpost {
namespace {

using Moments = std::array<Vec2, 3>;

struct Phase {
  double a, b, c;
  [[nodiscard]] double at(double t) const { return (a / 2 * t + b) * t + c; }
  [[nodiscard]] double rate(double t) const { return a * t + b; }
};

void add_by_quadrature(Moments& sum, const Phase& phase, double from, double to) {
  constexpr double turn_per_panel = 8;  // inside what gauss_20 does exactly
  const double fastest = std::max(std::abs(phase.rate(from)), std::abs(phase.rate(to)));
  const int panels = 1 + static_cast<int>(fastest * (to - from) / turn_per_panel);
  const double width = (to - from) / panels;
  for (int panel = 0; panel < panels; ++panel) {
    for (const QuadratureNode& node : gauss_20()) {
      const double t = from + width * (panel + node.at);
      const Vec2 value = (node.weight * width) * direction(phase.at(t));
      sum[0] += value;
      sum[1] += t * value;
      sum[2] += (t * t) * value;
    }
  }
}

/// The integrals from t outwards, away from where the phase stands still. With w the rate at t, the integral of
/// s^m·exp(i(ws + as²/2)) over s > 0 is the sum over n of (ia/2)^n·(m + 2n)!/n!·(i/w)^(m + 2n + 1).
Moments tail(const Phase& phase, double t) {
  constexpr int most_terms = 44;  // where the series' terms are smallest at the slowest rate it is used for
  const double w = phase.rate(t);
  Moments local{};
  Vec2 first_term{0, 1 / w};
  for (int m = 0; m < 3; ++m) {
    Vec2 term = first_term;
    for (int n = 0; n < most_terms && norm_squared(term) > 1e-36 * norm_squared(first_term); ++n) {
      local.at(m) += term;
      term = (-phase.a / (2 * w * w) * (m + 2 * n + 1) * (m + 2 * n + 2) / (n + 1)) * left_of(term);
    }
    first_term = ((m + 1) / w) * left_of(first_term);
  }
  const Vec2 turn = direction(phase.at(t));
  return {rotated(local[0], turn), rotated(t * local[0] + local[1], turn),
          rotated(t * t * local[0] + 2 * t * local[1] + local[2], turn)};
}

void add_by_parts(Moments& sum, const Phase& phase, double from, double to) {
  const Moments first = tail(phase, from);
  const Moments last = tail(phase, to);
  for (std::size_t k = 0; k < sum.size(); ++k) sum.at(k) += first.at(k) - last.at(k);
}

}  // namespace

std::array<Vec2, 3> fresnel_moments(double a, double b, double c) {
  if (!std::isfinite(a + b + c)) return {Vec2{NAN, NAN}, Vec2{NAN, NAN}, Vec2{NAN, NAN}};
  const Phase phase{a, b, c};
  // The series' smallest term is about exp(-w²/2|a|), which is 1e-20 here. Under 10 its two ends would cancel.
  const double fast = std::max(10.0, std::sqrt(90 * std::abs(a)));
  double slow_from = 0;
  double slow_to = std::abs(b) < fast ? 1 : 0;
  if (a != 0) {
    slow_from = std::clamp((-std::copysign(fast, a) - b) / a, 0.0, 1.0);
    slow_to = std::clamp((std::copysign(fast, a) - b) / a, 0.0, 1.0);
  }
  Moments sum{};
  if (slow_from > 0) add_by_parts(sum, phase, 0, slow_from);
  if (slow_to > slow_from) add_by_quadrature(sum, phase, slow_from, slow_to);
  if (slow_to < 1) add_by_parts(sum, phase, slow_to, 1);
  return sum;
}

Vec2 fresnel(double x) {
  constexpr double at_the_limit = 1e16;  // the spiral's radius there, 1/(πx), is below a double's precision
  if (std::abs(x) > at_the_limit) return std::copysign(0.5, x) * Vec2{1, 1};
  return x * fresnel_moments(pi * x * x, 0, 0)[0];
}

}  // namespace arcpost
