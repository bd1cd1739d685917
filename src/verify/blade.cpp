#include "verify/blade.hpp"

namespace arcpost {

std::vector<Move> tip_path(const std::vector<Move>& moves, double offset, double accuracy) {
  std::vector<Move> tips;
  std::vector<Vec3> points;
  Vec2 heading{1, 0};
  const auto tip_at = [&](const Vec3& axis) { return axis - offset * Vec3{heading.x, heading.y, 0}; };
  for (Move move : moves) {
    points.clear();
    move.append_points(accuracy, points);
    Vec3 axis = move.from;
    const bool is_dragged = !move.rapid && std::min(move.from.z, move.to.z) <= 0;
    move.sweep = 0;
    move.to = tip_at(axis);
    for (const Vec3& point : points) {
      const Vec2 way = unit(point.xy() - axis.xy());
      for (bool has_arrived = false; !has_arrived;) {
        // Behind a straight pull, the tangent of half the blade's angle falls by e for each offset.
        const double left = distance(axis.xy(), point.xy());
        const double angle = is_dragged && left > 0 ? turn_between(way, heading) : 0;
        const double aside = offset * std::min(1.0, std::abs(angle));
        const double step = aside <= accuracy ? left : std::min(left, offset * std::sqrt(4 * accuracy / aside));
        if (angle != 0)
          heading = rotated(way, direction(2 * std::atan(std::tan(angle / 2) * std::exp(-step / offset))));
        has_arrived = step == left;
        axis = has_arrived ? point : axis + (step / left) * (point - axis);
        move.from = move.to;
        move.to = tip_at(axis);
        tips.push_back(move);
      }
    }
  }
  return tips;
}

}  // namespace arcpost
