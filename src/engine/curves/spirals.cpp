#include "engine/curves/spirals.hpp"

#include <algorithm>
#include <array>
#include <complex>

#include "engine/curves/bezier.hpp"

namespace arcpost {
namespace {

using Complex = std::complex<double>;
constexpr Complex imaginary{0, 1};

Vec2 vec(Complex z) { return {z.real(), z.imag()}; }

/// The Bézier from the origin whose velocity has these control vectors.
CurvePtr from_hodograph(const std::vector<Complex>& velocities) {
  ControlNet net{{Vec2{}}};
  for (const Complex velocity : velocities)
    net.points.push_back(net.points.back() + vec(velocity) / static_cast<double>(velocities.size()));
  return make_bezier(std::move(net));
}

/// A spiral given as a function that returns the point and its three derivatives.
template <typename Jet>
class JetSpiral final : public Curve {
 public:
  JetSpiral(Jet jet, double turn) : jet_(jet), parts_(parts_for_turn(turn)) {}

  [[nodiscard]] CurvePoint at(double t) const override {
    const std::array<Complex, 4> values = jet_(t);
    return {vec(values[0]), vec(values[1])};
  }
  [[nodiscard]] Derivatives derivatives(double t) const override {
    const std::array<Complex, 4> values = jet_(t);
    return {vec(values[1]), vec(values[2]), vec(values[3])};
  }
  [[nodiscard]] int plain_parts() const override { return parts_; }

 private:
  Jet jet_;
  int parts_;
};

template <typename Jet>
CurvePtr jet_spiral(double turn, Jet jet) {
  return std::make_shared<JetSpiral<Jet>>(jet, turn);
}

/// u^power and its three derivatives, where u changes at `rate`.
std::array<double, 4> power_jet(double u, double power, double rate) {
  constexpr double pole = 1e-30;  // keeps negative powers finite there
  std::array<double, 4> jet{};
  double factor = 1;
  for (double& value : jet) {
    value = factor == 0 ? 0 : factor * std::pow(std::max(u, pole), power);
    factor *= power * rate;
    power -= 1;
  }
  return jet;
}

}  // namespace

double largest_turn(PolynomialSpiral kind) {
  return kind == PolynomialSpiral::quadratic || kind == PolynomialSpiral::cubic ? pi / 2 : pi;
}

CurvePtr polynomial_spiral(PolynomialSpiral kind, double turn, double end_curvature) {
  const double c = end_curvature;
  const double lambda = std::tan(turn / 2);
  if (kind == PolynomialSpiral::quadratic) {  // (2.12), (2.13)
    const double b = std::tan(turn) / (2 * c);
    return from_hodograph({2 * b / std::cos(turn), std::polar(2 * b, turn)});
  }
  if (kind == PolynomialSpiral::cubic) {  // (2.25)
    const double a = 25 * std::tan(turn) / (54 * c * std::cos(turn));
    return from_hodograph({3 * a, 3 * a, std::polar(5 * std::tan(turn) / (3 * c), turn)});
  }
  // A Pythagorean-hodograph curve's velocity is the square of a complex polynomial w.
  if (kind == PolynomialSpiral::ph_cubic) {  // (2.28) to (2.31)
    const Complex w0 = std::sqrt(2 * lambda * (1 + lambda * lambda) / c);
    const Complex w1 = w0 * Complex{1, lambda} / (1 + lambda * lambda);
    return from_hodograph({w0 * w0, w0 * w1, w1 * w1});
  }
  const double u2 = std::sqrt(7 * std::sin(turn) / c) / 2;  // (2.35), (2.36)
  const Complex w0 = 49 * lambda / (16 * c * u2);
  const Complex w2{u2, lambda * u2};
  return from_hodograph({w0 * w0, w0 * w0, (2.0 * w0 * w0 + w0 * w2) / 3.0, w0 * w2, w2 * w2});
}

CurvePtr logarithmic_spiral(double turn, double start_curvature, double end_curvature) {
  const Complex rate{std::log(start_curvature / end_curvature), turn};  // (2.59), over the parameter
  return jet_spiral(std::abs(rate), [=](double t) {
    const double speed = turn / start_curvature;
    const Complex half = std::exp(rate * (t / 2));
    const Complex velocity = speed * half * half;
    // exp(z) - 1 as a hyperbolic sine keeps its digits for a small turn.
    return std::array{2 * speed * half * std::sinh(rate * (t / 2)) / rate, velocity, velocity * rate,
                      velocity * rate * rate};
  });
}

CurvePtr archimedean_spiral(double a, double m, double from, double to) {
  // The parameter follows whichever of radius and angle keeps the speed finite at the pole.
  const double angle_power = std::max(m, 1.0);
  const double first = std::pow(from, 1 / angle_power);
  const double last = std::pow(to, 1 / angle_power);
  return jet_spiral((to - from) * angle_power, [=](double t) {
    const double u = (1 - t) * first + t * last;
    const std::array<double, 4> r = power_jet(u, angle_power / m, last - first);
    const std::array<double, 4> angle = power_jet(u, angle_power, last - first);
    const Complex e = a * std::polar(1.0, angle[0]);
    const Complex e1 = imaginary * angle[1];
    const Complex e2 = imaginary * angle[2] + e1 * e1;
    const Complex e3 = imaginary * angle[3] - 3 * angle[1] * angle[2] + e1 * e1 * e1;
    return std::array{e * r[0], e * (r[1] + r[0] * e1), e * (r[2] + 2 * r[1] * e1 + r[0] * e2),
                      e * (r[3] + 3 * r[2] * e1 + 3 * r[1] * e2 + r[0] * e3)};
  });
}

CurvePtr involute(double base_radius, double from, double to) {
  return jet_spiral(to - from, [=](double t) {
    const double h = to - from;
    const double roll = (1 - t) * from + t * to;
    const Complex e = std::polar(base_radius, roll);
    return std::array{e * Complex{1, -roll}, e * (h * roll), e * (h * h) * Complex{1, roll},
                      e * (h * h * h) * Complex{-roll, 2}};
  });
}

}  // namespace arcpost
