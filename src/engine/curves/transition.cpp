// The outer clothoids get lengths from the one clothoid that has the right headings. Two unknowns are then left: the
// middle one's length, and the curvature at its start.
#include <algorithm>

#include "arcpost/curves/clothoid.hpp"
#include "base/error.hpp"

namespace arcpost {
namespace {

/// Short enough that the step from the guide's curvature to the wanted one turns it little.
double outer_length(const Clothoid& guide, double own, double wanted) {
  constexpr double most_stray = pi / 8;
  constexpr double most_turn = pi;
  const double length = std::min(guide.length / 3, 2 * most_stray / std::abs(wanted - own));
  return std::min(length, 2 * most_turn / (std::abs(wanted + own) + length * std::abs(guide.sharpness)));
}

std::optional<std::array<Clothoid, 3>> solve_transition(const CurvedPose& start, const CurvedPose& end,
                                                        const Clothoid& guide, double first, double last) {
  const double turn = guide.end_heading() - guide.heading;
  // x is the middle length, and y the first joint's curvature, both in units of the guide's length.
  const auto chain = [&](Vec2 unknown) {
    const double middle = unknown.x * guide.length;
    const double a = unknown.y / guide.length;
    const double b = (2 * turn - first * (start.curvature + a) - middle * a - last * end.curvature) / (middle + last);
    const Clothoid in{start.point, start.heading, start.curvature, (a - start.curvature) / first, first};
    const Clothoid on{in.end(), in.end_heading(), a, (b - a) / middle, middle};
    return std::array{in, on, Clothoid{on.end(), on.end_heading(), b, (end.curvature - b) / last, last}};
  };
  const auto miss = [&](Vec2 unknown) { return (chain(unknown).back().end() - end.point) / guide.length; };
  Vec2 unknown{1 - (first + last) / guide.length, (guide.curvature + guide.sharpness * first) * guide.length};
  constexpr int most_steps = 40;
  constexpr double nudge = 1e-7;
  constexpr double accuracy = 1e-13;
  for (int step = 0; step < most_steps; ++step) {
    const Vec2 off = miss(unknown);
    if (norm(off) <= accuracy * (1 + norm(end.point) / guide.length)) return chain(unknown);
    const Vec2 by_length = (miss(unknown + Vec2{nudge, 0}) - off) / nudge;
    const Vec2 by_curvature = (miss(unknown + Vec2{0, nudge}) - off) / nudge;
    const Vec2 change = Vec2{cross(by_curvature, off), cross(off, by_length)} / cross(by_length, by_curvature);
    if (!std::isfinite(norm(change))) break;
    // Long steps land on solutions with loops.
    unknown += std::min({1.0, unknown.x / 2 / std::abs(change.x), 2 / std::abs(change.y)}) * change;
  }
  return std::nullopt;
}

}  // namespace

std::array<Clothoid, 3> clothoid_transition(const CurvedPose& start, const CurvedPose& end) {
  const Clothoid guide = hermite_clothoid(start.point, start.heading, end.point, end.heading).clothoid;
  if (!std::isfinite(start.curvature + end.curvature)) fail("a curvature of the transition is not a number; mend it");
  // The shorter the outer ones are, the nearer the answer is to the guide.
  constexpr int most_tries = 12;
  double share = 1;
  for (int attempt = 0; attempt < most_tries; ++attempt, share /= 2) {
    if (const auto found =
            solve_transition(start, end, guide, share * outer_length(guide, guide.curvature, start.curvature),
                             share * outer_length(guide, guide.end_curvature(), end.curvature)))
      return *found;
  }
  fail("no three clothoids join these two points with these headings and curvatures; ease one of them");
}

}  // namespace arcpost
