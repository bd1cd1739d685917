#include "engine/curves/control_points.hpp"

#include "base/error.hpp"
#include "engine/curves/piece.hpp"

namespace arcpost {

std::string point_name(const std::vector<Vec2>& points, std::size_t index) {
  return fmt::format("the point ({:g}, {:g})", points[index].x, points[index].y);
}

std::vector<Vec2> checked_control_points(std::vector<Vec2> points, bool closed) {
  if (closed && points.size() > 1 && distance(points.front(), points.back()) <= same_point) points.pop_back();
  const std::size_t count = points.size();
  const std::size_t fewest = closed ? 3 : 2;
  if (count < fewest) fail("this curve needs at least {} points, its start included; add more", fewest);
  const auto edge = [&](std::size_t i) { return points[(i + 1) % count] - points[i % count]; };
  const std::size_t edges = closed ? count : count - 1;
  for (std::size_t i = 0; i < edges; ++i) {
    if (!std::isfinite(norm(edge(i)))) fail("the points must be finite numbers");
    if (norm(edge(i)) <= same_point)
      fail("{} stands twice in a row; remove one, and do not list the point where the curve starts",
           point_name(points, i));
  }
  constexpr double sharpest_turn = pi - 1e-4;  // past it, no side to turn to is better than the other
  for (std::size_t i = 0; i < (closed ? edges : edges - 1); ++i) {
    if (std::abs(turn_between(edge(i), edge(i + 1))) > sharpest_turn) {
      fail("the points double straight back at {}; move it or a neighbour to one side",
           point_name(points, (i + 1) % count));
    }
  }
  return points;
}

}  // namespace arcpost
