// Cross and Cripps, "Efficient robust approximation of the generalised Cornu spiral". Names follow the paper.
#include <algorithm>

#include "base/error.hpp"
#include "engine/curves/bezier.hpp"
#include "engine/curves/cornu.hpp"

namespace arcpost {
namespace {

/// The spirals of length 1 that share the turn θ and the shape u. They differ in t = κ₀ - κ₁ (section 3.2).
struct SpiralClass {
  double theta;
  double shape;
  double lambda;  // θ = λκ₀ + (1 - λ)κ₁
  double beta1;
  double gamma1;

  [[nodiscard]] CornuSpiral member(double t) const { return {1, theta + (1 - lambda) * t, theta - lambda * t, shape}; }
};

double modified_shape(double shape) { return (shape + 1) / (shape + 2); }  // (6)

/// (β₂, γ₂) that give G3 contact at both ends. Each end's condition is that the quintic's third derivative has the
/// normal part 3κβ₁β₂ + κ′β₁³; both are linear in the two unknowns, and this solves that pair in place of (5).
Vec2 g3_factors(const SpiralClass& family, double t) {
  const CornuSpiral spiral = family.member(t);
  const Vec2 chord = CornuCurve(spiral).at(1).point;
  const Vec2 end_axis = direction(family.theta);
  const double b = family.beta1;
  const double g = family.gamma1;
  const double k0 = spiral.start_curvature;
  const double k1 = spiral.end_curvature;
  const double sine = end_axis.y;
  const double cosine = end_axis.x;
  const double start =
      60 * chord.y - 24 * g * sine + 3 * g * g * k1 * cosine - 9 * b * b * k0 - sharpness_at(spiral, 0) * b * b * b;
  const double end = 60 * cross(end_axis, chord) + 24 * b * sine - 3 * b * b * k0 * cosine + 9 * g * g * k1 -
                     sharpness_at(spiral, 1) * g * g * g;
  // 3κ₀β₁·β₂ - 3 sin θ·γ₂ = start, and -3 sin θ·β₂ + 3κ₁γ₁·γ₂ = end.
  const double determinant = b * g * k0 * k1 - sine * sine;
  return Vec2{start * k1 * g + end * sine, end * k0 * b + start * sine} / (3 * determinant);
}

/// (11) and (12): the G3 factors, bridged by straight lines across the two values of t where they diverge.
Vec2 second_factors(const SpiralClass& family, double t) {
  const double product = family.beta1 * family.gamma1;
  const double spread = family.lambda * (1 - family.lambda);
  const double sine = std::sin(family.theta);
  const double t0 = family.theta * (1 - 2 * family.lambda) / (2 * spread);  // (9)
  const double d =
      std::sqrt(std::max(0.0, family.theta * family.theta - 4 * spread * sine * sine / product)) / (2 * spread);
  if (std::abs(t - t0) >= 2 * d) return g3_factors(family, t);
  return lerp(g3_factors(family, t0), g3_factors(family, t0 + std::copysign(2 * d, t - t0)),
              std::abs(t - t0) / (2 * d));
}

bool inside_bounds(const CornuSpiral& spiral) {  // section 3.3
  return std::abs(spiral.heading_at(spiral.length)) <= pi / 2 &&
         std::abs(spiral.end_curvature - spiral.start_curvature) * spiral.length <= pi &&
         std::abs(modified_shape(spiral.shape) - 0.5) <= 0.4;
}

bool follows(const Quintic& quintic, const CornuSpiral& spiral, double tolerance) {
  constexpr int samples = 24;     // the error is a smooth wave of a few lobes,
  constexpr double margin = 0.9;  // so its peaks lie under a tenth above the samples
  const Bezier bezier({{quintic.begin(), quintic.end()}});
  const CornuCurve curve(spiral);
  for (int i = 1; i < samples; ++i) {
    double t = static_cast<double>(i) / samples;
    const Vec2 point = bezier.at(t).point;
    for (int step = 0; step < 4; ++step) {  // to the point's foot on the spiral
      const CurvePoint foot = curve.at(t);
      t = std::clamp(t + dot(point - foot.point, foot.velocity) / norm_squared(foot.velocity), 0.0, 1.0);
    }
    if (!(distance(point, curve.at(t).point) <= margin * tolerance)) return false;
  }
  return true;
}

void append_parts(const CornuCurve& whole, const CornuSpiral& spiral, double from, double to, double tolerance,
                  std::vector<Quintic>& out) {
  // Any part of a generalised Cornu spiral is one too.
  const CornuSpiral part{to - from, spiral.curvature_at(from), spiral.curvature_at(to),
                         spiral.shape * (to - from) / (spiral.length + spiral.shape * from)};
  const bool negligible = part.length <= tolerance / 8;
  if (negligible || inside_bounds(part)) {
    Quintic quintic = cornu_quintic(part);
    if (negligible || follows(quintic, part, tolerance)) {
      const Affine place =
          Affine::shift(whole.at(from / spiral.length).point) * Affine::rotation(spiral.heading_at(from));
      for (Vec2& point : quintic) point = place(point);
      out.push_back(quintic);
      return;
    }
  }
  append_parts(whole, spiral, from, (from + to) / 2, tolerance, out);
  append_parts(whole, spiral, (from + to) / 2, to, tolerance, out);
}

void check(const CornuSpiral& spiral) {
  if (!(spiral.length > 0 && spiral.shape > -1 &&
        std::isfinite(spiral.shape + spiral.length + spiral.start_curvature + spiral.end_curvature))) {
    fail("a generalised Cornu spiral needs a length above 0, a shape above -1 and finite curvatures");
  }
}

}  // namespace

Quintic cornu_quintic(const CornuSpiral& spiral) {
  check(spiral);
  const double size = spiral.length;
  const double k0 = spiral.start_curvature * size;
  const double k1 = spiral.end_curvature * size;
  const double u = modified_shape(spiral.shape);
  const double lambda = CornuSpiral{1, 1, 0, spiral.shape}.heading_at(1);
  SpiralClass family{spiral.heading_at(size), spiral.shape, lambda, 1.5 - u, 0.5 + u};  // (10)

  // On a nearly straight spiral the G3 conditions are 0 / 0; equal speeds are as good there.
  constexpr double nearly_straight = 1e-4;
  Vec2 second;
  if (std::max(std::abs(k0), std::abs(k1)) > nearly_straight) second = second_factors(family, k0 - k1);
  if (!std::isfinite(second.x + second.y)) second = {};

  const Vec2 end = CornuCurve({1, k0, k1, spiral.shape}).at(1).point;
  const Vec2 along = direction(family.theta);
  const double b = family.beta1;
  const double g = family.gamma1;
  Quintic quintic{Vec2{},  // (4)
                  Vec2{b / 5, 0},
                  Vec2{second.x / 20 + 2 * b / 5, b * b * k0 / 20},
                  end + rotated({second.y / 20 - 2 * g / 5, g * g * k1 / 20}, along),
                  end - (g / 5) * along,
                  end};
  for (Vec2& point : quintic) point = size * point;
  return quintic;
}

std::vector<Quintic> cornu_quintics(const CornuSpiral& spiral, double tolerance) {
  check(spiral);
  constexpr double finest = 1e-12;  // of the length: what a double can hold
  if (!(tolerance >= finest * spiral.length))
    fail("the tolerance is too fine for a spiral this long; give a larger one");
  std::vector<Quintic> quintics;
  append_parts(CornuCurve(spiral), spiral, 0, spiral.length, tolerance, quintics);
  return quintics;
}

}  // namespace arcpost
