// Walton and Meek, "G1 interpolation with a single Cornu spiral segment". Names follow the paper.
#include <algorithm>

#include "arcpost/geometry/fresnel.hpp"
#include "engine/curves/hermite.hpp"
#include "engine/geometry/roots.hpp"

namespace arcpost {

BracketedClothoid bracketed_clothoid(Vec2 start, double start_heading, Vec2 end, double end_heading) {
  const ChordFrame frame = ChordFrame::of(start, start_heading, end, end_heading);
  const auto solution = [&](double bend, ClothoidShape shape, double turn) {
    const double chord_share = fresnel_moments(2 * bend, frame.phi1 - frame.phi0 - bend, frame.phi0)[0].x;
    return BracketedClothoid{frame.clothoid(bend, chord_share), shape, turn};
  };

  // Section 2.1: label and reflect the data so that |φ₁| ≤ φ₂. Each of the two changes the sign of A.
  double phi1 = -frame.phi0;
  double phi2 = frame.phi1;
  double sign = 1;
  if (std::abs(phi1) > std::abs(phi2)) {
    std::swap(phi1, phi2);
    sign = -sign;
  }
  if (phi2 < 0) {
    phi1 = -phi1;
    phi2 = -phi2;
    sign = -sign;
  }
  constexpr double noise = 1e-14;
  if (phi2 - phi1 <= noise) return solution(0, phi2 <= noise ? ClothoidShape::line : ClothoidShape::circle, 0);

  // f(θ) and g(ω), but for a positive factor, are how far the end misses the chord. Working through A, which is
  // (√(θ + δ) ∓ √θ)², keeps their digits near a circle, where θ grows without bound.
  const double delta = phi1 + phi2;
  const auto miss = [&](double bend) { return fresnel_moments(2 * bend, delta - bend, -phi1)[0].y; };
  const auto root_sum = [&](double turn) {
    return std::pow(std::sqrt(std::max(0.0, turn + delta)) + std::sqrt(turn), 2);
  };
  const auto turn_of = [&](double bend) { return (delta - bend) * (delta - bend) / (4 * bend); };

  if (phi1 > 0 && miss(delta) <= 0) {                                            // h(φ₁, φ₂) ≤ 0: Theorem 2
    const double lambda = std::pow(std::sin(phi1 / 2) / std::sin(phi2 / 2), 2);  // (10)
    const double theta0 = lambda * lambda / std::max(1 - lambda * lambda, 1e-300) * delta;  // (9)
    const double bend = find_root(miss, delta * delta / root_sum(theta0), delta);
    return solution(sign * bend, ClothoidShape::c_shape, turn_of(bend));
  }
  const double bend = find_root(miss, root_sum(std::max(0.0, -phi1)), root_sum(pi / 2 - phi1));  // Theorems 3 and 4
  return solution(sign * bend, ClothoidShape::s_shape, turn_of(bend));
}

}  // namespace arcpost
