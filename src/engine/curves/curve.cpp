#include "engine/curves/curve.hpp"

#include <algorithm>

#include "engine/curves/bezier.hpp"

namespace arcpost {
namespace {

void append_quintics(const Curve& curve, double from, double to, double tolerance, int depth,
                     std::vector<ControlNet>& out) {
  const double h = to - from;
  const auto near_end = [&](double t, double sign) {
    const Vec2 point = curve.at(t).point;
    const Derivatives d = curve.derivatives(t);
    return std::vector<Vec2>{point, point + (sign * h / 5) * d.first,
                             point + (sign * 2 * h / 5) * d.first + (h * h / 20) * d.second};
  };
  ControlNet net{near_end(from, 1)};
  const std::vector<Vec2> last = near_end(to, -1);
  net.points.insert(net.points.end(), last.rbegin(), last.rend());

  // The error is about t³(1 - t)³ times a constant, so a few samples at half the tolerance bound it.
  const Bezier quintic(net);
  bool fits = true;
  for (const double t : {0.2, 0.35, 0.5, 0.65, 0.8})
    fits = fits && distance(quintic.at(t).point, curve.at(from + h * t).point) <= tolerance / 2;
  constexpr int deepest = 40;
  if (fits || depth == deepest) {
    out.push_back(std::move(net));
    return;
  }
  append_quintics(curve, from, from + h / 2, tolerance, depth + 1, out);
  append_quintics(curve, from + h / 2, to, tolerance, depth + 1, out);
}

}  // namespace

std::vector<ControlNet> Curve::as_beziers(double tolerance) const {
  std::vector<ControlNet> nets;
  const int parts = plain_parts();
  for (int i = 0; i < parts; ++i)
    append_quintics(*this, static_cast<double>(i) / parts, static_cast<double>(i + 1) / parts, tolerance, 0, nets);
  return nets;
}

Vec2 Curve::heading(double t, int side) const {
  // Where the curve stands still, the first derivative that is not zero gives the heading.
  constexpr double still = 1e-14;  // squared; a hook that is smaller lasts for under 1e-7 of the parameter
  const Derivatives d = derivatives(t);
  if (norm_squared(d.first) > still * (norm_squared(d.second) + norm_squared(d.third))) return unit(d.first);
  if (norm_squared(d.second) > still * norm_squared(d.third)) return unit(side * d.second);
  if (norm_squared(d.third) > 0) return unit(d.third);
  const Vec2 nearby = at(std::clamp(t + side * 1e-2, 0.0, 1.0)).point;
  return unit(side * (nearby - at(t).point));
}

int parts_for_turn(double turn) {
  constexpr double turn_per_part = pi / 2;
  return 1 + static_cast<int>(std::min(std::abs(turn) / turn_per_part, 1e8));
}

}  // namespace arcpost
