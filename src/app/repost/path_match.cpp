#include "app/repost/path_match.hpp"

#include <algorithm>

#include "engine/geometry/box.hpp"

namespace arcpost {
namespace {

Vec3 seen_on(Axes axes, Vec3 point) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if ((axes & axis_bit(axis)) == 0) point[axis] = 0;
  }
  return point;
}

std::vector<Vec3> polyline_of(std::span<const Move> moves, Axes axes, double accuracy) {
  std::vector<Vec3> points{moves.front().from};
  for (const Move& move : moves) move.append_points(accuracy, points);
  for (Vec3& point : points) point = seen_on(axes, point);
  return points;
}

/// The farthest of the points from a path, which is never followed backward.
double farthest_in_order(std::span<const Vec3> points, std::span<const Vec3> path, double tolerance) {
  double worst = 0;
  std::size_t chord = 0;
  for (const Vec3& point : points) {
    const auto square_to = [&](std::size_t i) { return squared_distance_to_chord(point, path[i], path[i + 1]); };
    while (square_to(chord) > tolerance * tolerance) {
      if (++chord + 1 == path.size()) return infinity;
    }
    double least = square_to(chord);
    for (std::size_t i = chord + 1; least > worst && i + 1 < path.size() && square_to(i) <= tolerance * tolerance; ++i)
      least = std::min(least, square_to(i));
    worst = std::max(worst, least);
  }
  return std::sqrt(worst);
}

}  // namespace

double distance_on(Axes axes, const Vec3& a, const Vec3& b) {
  return norm(axes == all_axes ? a - b : seen_on(axes, a - b));
}

double deviation_in_order(std::span<const Move> first, std::span<const Move> second, Axes axes, double tolerance) {
  if (first.size() == 1 && second.size() == 1 && first[0].is_arc() == second[0].is_arc()) {
    double worst =
        std::max(distance_on(axes, first[0].from, second[0].from), distance_on(axes, first[0].to, second[0].to));
    for (const double fraction : {0.25, 0.5, 0.75}) {
      if (first[0].is_arc())
        worst = std::max(worst, distance_on(axes, first[0].point_at(fraction), second[0].point_at(fraction)));
    }
    if (worst <= tolerance) return worst;
  }
  constexpr double fineness = 0.01;
  const std::vector<Vec3> one = polyline_of(first, axes, fineness * tolerance);
  const std::vector<Vec3> other = polyline_of(second, axes, fineness * tolerance);
  return std::max(farthest_in_order(one, other, tolerance), farthest_in_order(other, one, tolerance));
}

}  // namespace arcpost
