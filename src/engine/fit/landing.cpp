#include "engine/fit/landing.hpp"

#include <optional>

#include "engine/geometry/arc_math.hpp"

namespace arcpost {

std::optional<GuidedSegment> Lander::checked(Segment segment, int from, int to) const {
  const double k = std::abs(segment.curvature());
  if (!(k * options_.smallest_radius <= 1)) return std::nullopt;
  if (k * options_.largest_radius < 1 || segment.sagitta() < options_.rounding / 8) segment.bulge = 0;
  const std::optional<double> deviation = guide_.deviation(segment, from, to, options_.tolerance);
  return deviation ? std::optional(GuidedSegment{{segment, *deviation}, to}) : std::nullopt;
}

bool Lander::keeps_heading(const Segment& segment, Vec2 actual, const std::optional<Vec2>& wanted) const {
  if (!wanted) return true;
  constexpr double never_more = 2e-3;  // radians, however short the segment
  const double lever = 1 / std::max(1 / segment.chord(), std::abs(segment.curvature()));
  return distance(actual, *wanted) <= std::min(never_more, options_.rounding / lever + 1e-9);
}

Segment Lander::best_arc_between_ends(int from) const {
  // The circles through both ends are cross(chord, P - A) + τ·(P - A)·(B - P) = 0 with τ = tan(sweep / 2). Each node
  // allows a range of sweeps about a first guess; take the middle of what all allow.
  const Vec2 a = guide_.node(from);
  const Vec2 b = guide_.node(guide_.last());
  const Segment guess = Segment::through(a, guide_.node((from + guide_.last()) / 2), b);
  const Vec2 half = half_sweep_direction(guess.bulge);
  const double allowed = options_.tolerance * guess.chord();
  double least = -1;
  double most = 1;
  for (int i = from + 1; i < guide_.last() && least <= most; ++i) {
    const Vec2 terms{cross(b - a, guide_.node(i) - a), dot(guide_.node(i) - a, b - guide_.node(i))};
    const double slope = cross(half, terms);
    if (slope == 0) continue;
    least = std::max(least, -dot(half, terms) / slope - allowed / std::abs(slope));
    most = std::min(most, -dot(half, terms) / slope + allowed / std::abs(slope));
  }
  return {a, b, half_tangent(rotated(half, {1, (least + most) / 2}))};
}

std::optional<GuidedSegment> Lander::single(int from, const RunEnds& ends) const {
  const int to = guide_.last();
  const Segment line{guide_.node(from), guide_.node(to)};
  if (line.start == line.end) return std::nullopt;
  const auto attempt = [&](const Segment& segment) -> std::optional<GuidedSegment> {
    const bool smooth = keeps_heading(segment, segment.start_direction(), ends.start) &&
                        keeps_heading(segment, segment.end_direction(), ends.end);
    return smooth ? checked(segment, from, to) : std::nullopt;
  };
  if (const auto straight = attempt(line)) return straight;
  if (!ends.start && !ends.end) return to - from < 2 ? std::nullopt : attempt(best_arc_between_ends(from));
  const double leaving = ends.start ? Segment::leaving(line.start, *ends.start, line.end).bulge : 0;
  const double arriving = ends.end ? -Segment::leaving(line.end, -*ends.end, line.start).bulge : leaving;
  return attempt({line.start, line.end, ends.start ? (leaving + arriving) / 2 : arriving});
}

std::optional<GuidedSegment> Lander::last_arc(const Station& start, const std::optional<Vec2>& end_heading) const {
  const Segment arc = Segment::leaving(start.pose.at, start.pose.heading, guide_.node(guide_.last()));
  return keeps_heading(arc, arc.end_direction(), end_heading) ? checked(arc, start.node, guide_.last()) : std::nullopt;
}

std::optional<std::array<GuidedSegment, 2>> Lander::biarc(const Station& start, const Station& end, int earliest,
                                                          int latest, int tries) const {
  // In any biarc the second chord is turned from the first by half the whole turn, so their ratio picks the joint.
  const Vec2 a = start.pose.at;
  const Vec2 b = end.pose.at;
  const Vec2 turn = in_frame(end.pose.heading, start.pose.heading);
  const Vec2 half_turn = unit(turn.x > 0 ? turn + Vec2{1, 0} : left_of(Vec2{1, 0} - turn));
  const auto joint_near = [&](Vec2 point) {
    const double ratio = std::sqrt(norm_squared(b - point) / norm_squared(point - a));
    const Vec2 divisor = Vec2{1, 0} + std::copysign(ratio, dot(in_frame(b - point, point - a), half_turn)) * half_turn;
    return a + in_frame(b - a, divisor) / norm_squared(divisor);
  };
  const int count = latest - earliest + 1;
  const int stride = std::max(1, count / tries);
  for (int i = 0; i < std::min(count, tries); ++i) {
    const int node = (earliest + latest) / 2 + stride * (i % 2 == 0 ? -i / 2 : (i + 1) / 2);
    if (node < earliest || node > latest) continue;
    Vec2 joint = joint_near(guide_.node(node));
    if (!(norm_squared(joint - guide_.node(node)) <= options_.tolerance * options_.tolerance)) continue;
    const Vec2 heading = Segment::leaving(a, start.pose.heading, joint).end_direction();
    joint = joint_near(joint + dot(guide_.node(node) - joint, heading) * heading);  // now abreast of the node
    const auto second = checked(Segment::leaving(b, -end.pose.heading, joint).reversed(), node, end.node);
    if (!second) continue;
    if (const auto first = checked(Segment::leaving(a, start.pose.heading, joint), start.node, node))
      return std::array{*first, *second};
  }
  return std::nullopt;
}

int Lander::earliest_last_arc(Vec2 end_heading) const {
  const double t = options_.tolerance;
  double least = -infinity;
  double most = infinity;
  for (int i = guide_.last() - 1; i > 0; --i) {
    const Vec2 local = in_frame(guide_.node(i) - guide_.node(guide_.last()), -end_heading);
    const double excess = norm_squared(local) - t * t;
    if (excess <= 0) continue;
    least = std::max(least, 2 * (local.y - t) / excess);
    most = std::min(most, 2 * (local.y + t) / excess);
    if (least > most || 4 * local.x < -std::abs(local.y)) return i + 1;
  }
  return 1;
}

}  // namespace arcpost
