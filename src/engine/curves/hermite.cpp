// Bertolazzi and Frego, "G1 fitting with clothoids".
#include "engine/curves/hermite.hpp"

#include <algorithm>

#include "base/error.hpp"

namespace arcpost {
namespace {

double wrapped(double angle) { return std::abs(angle) <= pi ? angle : std::remainder(angle, 2 * pi); }

double first_guess(double phi0, double phi1) {  // (17b), with Table II
  const double a = phi0 / pi;
  const double b = phi1 / pi;
  const double product = a * b;
  const double squares = a * a + b * b;
  const double fourths = squares * squares - 2 * product * product;
  return (phi0 + phi1) * (2.989696 + product * (0.716220 - 0.458969 * product) +
                          squares * (-0.502821 + 0.261060 * product) - 0.045854 * fourths);
}

/// Measured from the clothoid's middle, the chord is exp(i·(mean φ - z)) times the integral over 0 ≤ v ≤ 1 of
/// exp(izv²)·cos(dv), with z = A/4 and d = (φ₁ - φ₀)/2. Newton's method changes only z, so the integral is
/// expanded once as a power series in z. That costs one sine and cosine, and has no case for lines or circles.
class ChordSeries {
 public:
  static constexpr double largest_z = 5;  // A stays under 17.2; here the terms past the last are under 1e-17

  ChordSeries(double d, double z_bound) : terms_(std::min(most_terms, 2 * (7 + static_cast<int>(2.7 * z_bound)))) {
    // The moments of v^2n·cos(dv), by a recurrence that is stable downwards. Its start value dies out.
    const Vec2 turn = direction(d);
    double moment = turn.x / (2 * terms_ + 1);
    for (int n = terms_; n > 0; --n) {
      const double divisor = tables.inverse_pair[n];
      moment = (d * turn.y + 2 * n * turn.x) * divisor - (d * d * divisor) * moment;
      coefficients_[n - 1] = moment * tables.inverse_factorial[n - 1];
    }
  }

  /// The integral and its derivative in z.
  [[nodiscard]] std::pair<Vec2, Vec2> at(double z) const {
    const double w = -z * z;
    Vec2 value;  // even and odd terms, as polynomials in w
    Vec2 slope;
    for (int n = terms_ - 2; n >= 0; n -= 2) {
      slope = w * slope + value;
      value = w * value + Vec2{coefficients_[n], coefficients_[n + 1]};
    }
    return {{value.x, z * value.y}, {-2 * z * slope.x, value.y + 2 * w * slope.y}};
  }

 private:
  static constexpr int most_terms = 40;
  struct Tables {
    std::array<double, most_terms + 1> inverse_pair;
    std::array<double, most_terms + 1> inverse_factorial;
  };
  static constexpr Tables tables = [] {
    Tables result{{0}, {1}};
    for (int n = 1; n <= most_terms; ++n) {
      result.inverse_pair.at(n) = 1.0 / (2 * n * (2 * n - 1));
      result.inverse_factorial.at(n) = result.inverse_factorial.at(n - 1) / n;
    }
    return result;
  }();

  int terms_;
  std::array<double, most_terms> coefficients_;
};

}  // namespace

ChordFrame ChordFrame::of(Vec2 start, double start_heading, Vec2 end, double end_heading) {
  const double length = distance(start, end);
  if (!std::isfinite(length + start_heading + end_heading))
    fail("a clothoid's points and headings must be finite numbers");
  if (length <= 1e-12 * norm(start))
    fail("the clothoid would start and end at ({:g}, {:g}); move one of the two points", end.x, end.y);
  const double chord_angle = angle_of(end - start);
  const ChordFrame frame{start, start_heading, length, wrapped(start_heading - chord_angle),
                         wrapped(end_heading - chord_angle)};
  // Towards that limit the answer is a circle of endless size, and a hair's change picks its side.
  constexpr double straight_back = pi * (1 - 0.5e-4);
  if (std::min(std::abs(frame.phi0), std::abs(frame.phi1)) > straight_back) {
    fail(
        "both headings point straight back from the way to ({:g}, {:g}), so no one clothoid gets there; turn a heading "
        "or add a point between",
        end.x, end.y);
  }
  return frame;
}

Clothoid ChordFrame::clothoid(double bend, double chord_share) const {
  const double inverse = chord_share / length;
  return {start, start_heading, (phi1 - phi0 - bend) * inverse, 2 * bend * inverse * inverse, length / chord_share};
}

HermiteClothoid hermite_clothoid(Vec2 start, double start_heading, Vec2 end, double end_heading, double accuracy) {
  const ChordFrame frame = ChordFrame::of(start, start_heading, end, end_heading);
  constexpr int most_iterations = 10;  // the paper needs at most 4
  constexpr double guess_error = 0.1;  // in z; the paper finds 0.037 in A
  double z = first_guess(frame.phi0, frame.phi1) / 4;
  const double z_bound = std::min(std::abs(z) + guess_error, ChordSeries::largest_z);
  const ChordSeries series((frame.phi1 - frame.phi0) / 2, z_bound);
  for (int iteration = 1; iteration <= most_iterations && std::abs(z) <= z_bound; ++iteration) {
    const auto [value, slope] = series.at(z);
    const Vec2 turn = direction((frame.phi0 + frame.phi1) / 2 - z);
    const Vec2 chord = rotated(value, turn);  // (h(A), g(A)) of (15)
    const Vec2 change = rotated(slope - left_of(value), turn);
    const double step = -chord.y / change.y;
    z += step;
    if (std::abs(chord.y) <= accuracy && chord.x > 0)
      return {frame.clothoid(4 * z, chord.x + step * change.x), iteration};
  }
  return {bracketed_clothoid(start, start_heading, end, end_heading).clothoid, most_iterations};
}

}  // namespace arcpost
