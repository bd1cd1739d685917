#include "engine/geometry/segment_set.hpp"

#include <algorithm>

#include "engine/geometry/intersect.hpp"

namespace arcpost {
namespace {

/// The point of `part` that lies from its centre in the direction `towards`, or its start if there is none.
Vec2 point_facing(const Segment& part, Vec2 towards) {
  const double fraction = 0.5 + turn_between(part.bulge * left_of(part.start - part.end), towards) / part.sweep();
  return fraction > 0 && fraction < 1 ? part.point_at(fraction) : part.start;
}

/// No point of `part` is farther than this from `target`. The distance peaks at an end of the part, on a normal that
/// both share, or on a normal through an end of the target.
double distance_bound(const Segment& part, const Segment& target) {
  constexpr double flattest = 1e-9;  // for a smaller bulge, a centre has no digits left
  const bool is_round = std::abs(part.bulge) > flattest && part.start != part.end;
  const bool target_is_round = std::abs(target.bulge) > flattest && target.start != target.end;
  double bound = std::max(target.distance_to(part.start), target.distance_to(part.end));
  if (is_round) {
    const Vec2 centre = part.centre();
    const Vec2 normal = target_is_round ? target.centre() - centre : left_of(target.end - target.start);
    for (const Vec2 towards : {normal, -normal, centre - target.start, centre - target.end})
      bound = std::max(bound, target.distance_to(point_facing(part, towards)));
  } else if (target_is_round) {
    bound = std::max(bound, target.distance_to(part.point_at(std::clamp(part.fraction_at(target.centre()), 0.0, 1.0))));
  }
  if (!target_is_round) return bound;
  // On the ray behind an arc's centre, where both its ends are as far, the distance has a ridge.
  const Vec2 behind = in_frame(part.midpoint() - target.centre(), unit(target.centre() - target.midpoint()));
  const double reach = part.length() / 2;
  return (behind.x > 0 ? std::abs(behind.y) : norm(behind)) <= reach ? bound + reach : bound;
}

}  // namespace

SegmentSet::Nearest SegmentSet::nearest(Vec2 point) const {
  Nearest best{0, infinity};
  search(
      point, [&](const Box& box) { return box.distance_to(point); },
      [&](std::uint32_t i) {
        const double away = segments()[i].distance_to(point);
        if (away < best.distance || (away == best.distance && i < best.index)) best = {i, away};
        return best.distance;
      });
  return best;
}

bool SegmentSet::comes_within(Vec2 point, double reach) const {
  bool is_found = false;
  search(
      point, [&](const Box& box) { return box.distance_to(point); },
      [&](std::uint32_t i) {
        is_found = segments()[i].distance_to(point) <= reach;
        return is_found ? -infinity : reach;
      },
      reach);
  return is_found;
}

double SegmentSet::clearance(const Segment& other, double enough, bool stops_early) const {
  double least = enough;
  each_near(other, enough, [&](std::uint32_t i) {
    if ((least == enough || !stops_early) && may_come_within(segments()[i], other, least))
      least = std::min(least, distance_between(other, segments()[i]));
  });
  return least;
}

double SegmentSet::farthest(const Segment& other, double accuracy, double known) const {
  double found = std::max({known, nearest(other.start).distance, nearest(other.end).distance});
  std::vector<Segment> parts{other};
  while (!parts.empty()) {
    const Segment part = parts.back();
    parts.pop_back();
    const Nearest near = nearest(part.midpoint());
    found = std::max(found, near.distance);
    const Segment& target = segments()[near.index];
    const auto is_settled = [&](const Segment& piece) { return distance_bound(piece, target) <= found + accuracy; };
    if (near.distance + part.length() / 2 <= found + accuracy || is_settled(part)) continue;
    // Try the stretch that lies abreast of the target, and leave what is beyond it to other targets.
    const auto [from, to] = std::minmax(
        {std::clamp(part.fraction_at(target.start), 0.0, 1.0), std::clamp(part.fraction_at(target.end), 0.0, 1.0)});
    const bool is_abreast = from < 0.5 && to > 0.5 && to - from < 1 && is_settled(part.part(from, to));
    if (!is_abreast || from > 0) parts.push_back(part.part(0, is_abreast ? from : 0.5));
    if (!is_abreast || to < 1) parts.push_back(part.part(is_abreast ? to : 0.5, 1));
  }
  return found;
}

}  // namespace arcpost
