#include "interpret/spline.hpp"

#include <algorithm>
#include <array>

namespace arcpost {
namespace {

struct Pose {
  Vec2 point;
  Vec2 heading;
};

Pose pose_on(std::span<const Vec2> points, double t) {
  std::array<Vec2, 4> row{};
  std::ranges::copy(points, row.begin());
  for (std::size_t count = points.size(); count > 2; --count) {
    for (std::size_t i = 0; i + 1 < count; ++i) row.at(i) = lerp(row.at(i), row.at(i + 1), t);
  }
  return {lerp(row[0], row[1], t), row[0] == row[1] ? Vec2{} : unit(row[1] - row[0])};
}

/// Where two arcs with tangents of one length meet.
Vec2 joint_between(const Pose& from, const Pose& to) {
  const Vec2 chord = to.point - from.point;
  const double along = dot(chord, from.heading + to.heading);
  const double bend = std::max(0.0, 2 * (1 - dot(from.heading, to.heading)));
  const double divisor = along + std::sqrt(along * along + bend * norm_squared(chord));
  const double tangent = divisor > 0 ? norm_squared(chord) / divisor : 0;
  return 0.5 * (from.point + to.point + tangent * (from.heading - to.heading));
}

}  // namespace

void append_spline(const Move& whole, std::span<const Vec2> points, std::vector<Move>& out) {
  Move move = whole;
  move.to = whole.from;
  move.plane = plane_xy;
  // `half_sweep` lies between the chord and the heading at either end.
  const auto add = [&](Vec2 end, double half_sweep) {
    move.from = move.to;
    move.to = {end.x, end.y, move.to.z};
    const Vec2 chord = end - move.from.xy();
    constexpr double flattest = 1e-6;
    move.sweep = std::abs(half_sweep) > flattest && std::abs(half_sweep) < pi / 2 ? 2 * half_sweep : 0;
    if (move.is_arc()) {
      move.centre = move.from.xy() + 0.5 * (chord + left_of(chord) / std::tan(half_sweep));
      move.radius = move.end_radius = distance(move.centre, end);
    }
    if (chord != Vec2{}) out.push_back(move);
  };
  const std::size_t spans = 4 * points.size();
  Pose from = pose_on(points, 0);
  for (std::size_t i = 1; i <= spans; ++i) {
    const Pose to = pose_on(points, static_cast<double>(i) / static_cast<double>(spans));
    const Vec2 joint = joint_between(from, to);
    add(joint, turn_between(from.heading, joint - from.point));
    add(i == spans ? points.back() : to.point, turn_between(to.point - joint, to.heading));
    from = to;
  }
}

}  // namespace arcpost
