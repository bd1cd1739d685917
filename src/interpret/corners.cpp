#include "interpret/corners.hpp"

#include <utility>

#include "engine/geometry/intersect.hpp"

namespace arcpost {
namespace {

/// In mm: a corner may take all of a move, and this much more for the rounding of their numbers.
constexpr double corner_slack = 1e-3;
/// In mm: of a move that a corner takes whole, only rounding is left.
constexpr double nothing_left = 1e-7;

/// The part of a move that lies at a corner: all of a line, and up to half a turn of an arc.
struct Flank {
  Segment segment;
  /// The fraction of the move that the segment is.
  double share;

  Flank(const Move& move, const Plane& plane, bool is_its_end)
      : share(move.is_arc() ? std::min(1.0, pi / std::abs(move.sweep)) : 1) {
    segment = {plane.flat(move.point_at(is_its_end ? 1 - share : 0)), plane.flat(move.point_at(is_its_end ? 1 : share)),
               std::tan(share * move.sweep / 4)};
  }
};

/// Where the corner leaves the first flank and meets the second, as fractions of each.
using Feet = std::pair<double, double>;

std::optional<Feet> feet_of_a_round(const Segment& before, const Segment& after, double radius_to_the_left) {
  if (std::max(before.curvature() * radius_to_the_left, after.curvature() * radius_to_the_left) >= 1)
    return std::nullopt;
  std::vector<Vec2> centres;
  intersect(before.moved_left(radius_to_the_left), after.moved_left(radius_to_the_left), corner_slack, centres);
  if (centres.empty()) return std::nullopt;
  const Vec2 centre = std::ranges::min(centres, {}, [&](Vec2 point) { return distance(point, before.end); });
  return Feet{before.fraction_at(centre), after.fraction_at(centre)};
}

std::optional<Feet> feet_of_a_chamfer(const Segment& before, const Segment& after, double side) {
  if (side > std::min(before.length(), after.length()) + corner_slack) return std::nullopt;
  return Feet{1 - side / before.length(), side / after.length()};
}

}  // namespace

void Corners::hold(const Move& move, const CornerWord& corner, const Plane& plane) {
  held_ = move;
  corner_ = corner;
  plane_ = plane;
}

Move Corners::release(Block& block) {
  if (!corner_.is_modal) block.skip("a rounded or chamfered corner that no move in its plane follows");
  return std::exchange(held_, std::nullopt).value_or(Move{});
}

std::vector<Move> Corners::turn_into(Move& next, Block& block) {
  const auto lies_in_the_plane = [&](const Move& move) {
    return move.is_traced() && (move.is_arc() ? move.plane == plane_ : plane_.flat(move.from) != plane_.flat(move.to));
  };
  const Move first = held_.value_or(Move{});
  if (!lies_in_the_plane(first) || !lies_in_the_plane(next)) return {release(block)};
  held_.reset();
  const Flank before(first, plane_, true);
  const Flank after(next, plane_, false);
  const double turn = turn_between(before.segment.end_direction(), after.segment.start_direction());
  constexpr double straight_on = 1e-6;  // radians
  if (std::abs(turn) < straight_on) return {first};

  const bool is_round = corner_.kind == CornerWord::Kind::radius;
  const double side = corner_.kind == CornerWord::Kind::face ? corner_.size / 2 / std::cos(turn / 2) : corner_.size;
  const std::optional<Feet> feet = is_round ? feet_of_a_round(before.segment, after.segment, std::copysign(side, turn))
                                            : feet_of_a_chamfer(before.segment, after.segment, side);
  if (!feet) {
    block.complain(NoteKind::arc_radius,
                   is_round ? "the corner's radius does not fit between this move and the last; give a smaller one"
                            : "the chamfer is longer than this move or the last; give a smaller one");
    return {first};
  }
  const double leaves = std::clamp(feet->first, 0.0, 1.0);
  const Move shortened = first.part(0, 1 - (1 - leaves) * before.share);
  next = next.part(std::clamp(feet->second, 0.0, 1.0) * after.share, 1);
  Move corner = first;
  corner.from = shortened.to;
  corner.to = next.from;
  corner.plane = plane_;
  corner.bend(
      is_round ? Segment::leaving(plane_.flat(corner.from), before.segment.direction_at(leaves), plane_.flat(corner.to))
                     .bulge
               : 0);
  if (corner.rapid && is_round) corner.sweep = 0;
  if (corner_.feed > 0) corner.feed = corner_.feed;
  if (shortened.length() < nothing_left) return {corner};
  return {shortened, corner};
}

}  // namespace arcpost
