// Newton's method on the headings at the points, until the curvature jumps at none of them.
#include <algorithm>
#include <optional>

#include "arcpost/curves/clothoid.hpp"
#include "arcpost/geometry/fresnel.hpp"
#include "base/error.hpp"
#include "engine/curves/control_points.hpp"
#include "engine/geometry/tridiagonal.hpp"

namespace arcpost {
namespace {

/// How a Hermite clothoid's end curvatures change with its (start, end) headings.
struct Sensitivity {
  Vec2 start_curvature;
  Vec2 end_curvature;
};

/// Differentiates g(A) = 0 and L·h(A) = chord, where the phase is Aτ² + (δ - A)τ + φ₀.
Sensitivity sensitivity(const Clothoid& clothoid, Vec2 chord) {
  const double size = clothoid.length;
  const std::array<Vec2, 3> moment =
      fresnel_moments(clothoid.sharpness * size * size, clothoid.curvature * size, clothoid.heading - angle_of(chord));
  const Vec2 by_bend = moment[2] - moment[1];
  const auto column = [&](Vec2 by_heading, double delta_change) {
    const double bend_change = -by_heading.x / by_bend.x;
    const double stretch = (by_heading.y + by_bend.y * bend_change) / moment[0].x;  // dL / L
    return Vec2{(delta_change - bend_change) / size - clothoid.curvature * stretch,
                (delta_change + bend_change) / size - clothoid.end_curvature() * stretch};
  };
  const Vec2 by_start = column(moment[0] - moment[1], -1);
  const Vec2 by_end = column(moment[1], 1);
  return {{by_start.x, by_end.x}, {by_start.y, by_end.y}};
}

class SplineSolver {
 public:
  SplineSolver(const std::vector<Vec2>& points, const SplineOptions& options)
      : points_(points), options_(options), count_(points.size()), gaps_(options.closed ? count_ : count_ - 1) {}

  std::vector<Clothoid> solve() {
    constexpr int most_iterations = 60;
    constexpr double converged = 1e-13;     // radians: a jump in curvature times the gap beside it
    constexpr double good_enough = 1e-9;    // where rounding stops the descent early
    constexpr double smallest_step = 1e-4;  // of a Newton step
    std::vector<double> headings = first_guess();
    std::vector<double> moved(count_);
    std::vector<TridiagonalRow> rows;
    Jumps best = place_clothoids(headings);
    for (int iteration = 0; iteration < most_iterations && best.worst > converged; ++iteration) {
      linearise(rows);
      const std::vector<double> step = solve_tridiagonal(rows);
      if (!std::all_of(step.begin(), step.end(), [](double value) { return std::isfinite(value); })) break;
      Jumps next;
      for (double share = 1; share > smallest_step; share /= 2) {
        for (std::size_t i = 0; i < count_; ++i) moved[i] = headings[i] - share * step[i];
        next = place_clothoids(moved);
        if (next.sum_of_squares < best.sum_of_squares || best.worst <= good_enough) break;
      }
      if (!(next.sum_of_squares < best.sum_of_squares)) {
        place_clothoids(headings);
        break;
      }
      best = next;
      std::swap(headings, moved);
    }
    if (!(best.worst <= good_enough)) {
      fail("no curvature-continuous clothoid spline passes {}; add a point there, or ease the turn",
           point_name(points_, best.worst_point));
    }
    return std::move(clothoids_);
  }

 private:
  struct Jumps {
    double sum_of_squares = 0;
    double worst = 0;
    std::size_t worst_point = 0;
  };

  [[nodiscard]] Vec2 chord(std::size_t gap) const { return points_[(gap + 1) % count_] - points_[gap]; }
  [[nodiscard]] bool is_first(std::size_t i) const { return !options_.closed && i == 0; }
  [[nodiscard]] bool is_last(std::size_t i) const { return i == gaps_; }
  [[nodiscard]] std::size_t before(std::size_t i) const { return (i + count_ - 1) % count_; }
  [[nodiscard]] std::optional<double> fixed_heading(std::size_t i) const {
    if (is_first(i)) return options_.start.heading;
    return is_last(i) ? options_.end.heading : std::nullopt;
  }

  /// The heading of the circle through each point and its neighbours.
  [[nodiscard]] std::vector<double> first_guess() const {
    std::vector<double> headings;
    headings.reserve(count_);
    for (std::size_t i = 0; i < count_; ++i) {
      const Vec2 in = chord(is_first(i) ? i : before(i));
      const Vec2 out = is_last(i) ? in : chord(i);
      headings.push_back(
          fixed_heading(i).value_or(angle_of(in) + turn_between(in, out) * norm(in) / (norm(in) + norm(out))));
    }
    return headings;
  }

  [[nodiscard]] double jump_at(std::size_t i) const {
    const double in = is_first(i) ? options_.start.curvature : clothoids_[before(i)].end_curvature();
    const double out = is_last(i) ? options_.end.curvature : clothoids_[i].curvature;
    return fixed_heading(i) ? 0 : in - out;
  }

  Jumps place_clothoids(const std::vector<double>& headings) {
    clothoids_.resize(gaps_);
    for (std::size_t i = 0; i < gaps_; ++i) {
      const std::size_t next = (i + 1) % count_;
      clothoids_[i] = hermite_clothoid(points_[i], headings[i], points_[next], headings[next]).clothoid;
    }
    Jumps result;
    for (std::size_t i = 0; i < count_; ++i) {
      const double gap = std::min(norm(chord(is_first(i) ? i : before(i))), norm(chord(is_last(i) ? i - 1 : i)));
      const double error = std::abs(jump_at(i)) * gap;
      result.sum_of_squares += error * error;
      if (!(error <= result.worst)) {
        result.worst = error;
        result.worst_point = i;
      }
    }
    return result;
  }

  /// The Jacobian of the jumps, at the clothoids last placed.
  void linearise(std::vector<TridiagonalRow>& rows) const {
    rows.assign(count_, {0, 0, 0, 0});
    for (std::size_t i = 0; i < gaps_; ++i) {
      const Sensitivity change = sensitivity(clothoids_[i], chord(i));
      rows[i].diagonal -= change.start_curvature.x;
      rows[i].above = -change.start_curvature.y;
      rows[(i + 1) % count_].below = change.end_curvature.x;
      rows[(i + 1) % count_].diagonal += change.end_curvature.y;
    }
    for (std::size_t i = 0; i < count_; ++i) {
      rows[i].right = jump_at(i);
      if (fixed_heading(i)) rows[i] = {};
    }
  }

  const std::vector<Vec2>& points_;
  const SplineOptions& options_;
  std::size_t count_;
  std::size_t gaps_;
  std::vector<Clothoid> clothoids_;  // reused by each trial, since fresh memory is slow to touch
};

}  // namespace

std::vector<Clothoid> clothoid_spline(const std::vector<Vec2>& points, const SplineOptions& options) {
  const std::vector<Vec2> checked = checked_control_points(points, options.closed);
  return SplineSolver(checked, options).solve();
}

}  // namespace arcpost
