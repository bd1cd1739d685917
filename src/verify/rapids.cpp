#include "verify/edges.hpp"

namespace arcpost {
namespace {

/// Whether the moves before this one have taken away all that the tool would meet here.
bool is_cleared(const Vec3& at, const Engagement& next, std::uint32_t move, const Cuts& cuts, double tolerance) {
  const double radius = cuts.radius_of(next);
  constexpr int rim_points = 24;
  std::vector<Vec2> points{at.xy()};
  for (int i = 0; i < rim_points && radius > tolerance; ++i)
    points.push_back(at.xy() + (radius - tolerance) * direction(2 * pi * i / rim_points));
  cuts.index.each_near({at.xy(), at.xy()}, radius + cuts.largest_radius + tolerance, [&](std::uint32_t number) {
    const Engagement& engagement = cuts.engagements[number];
    const std::optional<Segment> low = engagement.move < move && !cuts.moves[engagement.move].rapid
                                           ? engagement.below(at.z + tolerance)
                                           : std::nullopt;
    if (low && cuts.clears_for(engagement, next))
      std::erase_if(points,
                    [&](Vec2 point) { return low->distance_to(point) <= cuts.radius_of(engagement) + tolerance; });
  });
  return points.empty();
}

}  // namespace

std::optional<Worst> find_rapid_in_stock(const Cuts& cuts, const References& references) {
  const std::vector<Move>& moves = cuts.moves;
  // A program that never rises above Z0 has its surface somewhere else.
  if (!cuts.target.moves_z || std::none_of(moves.begin(), moves.end(), [](const Move& move) { return move.to.z > 0; }))
    return std::nullopt;
  const double tolerance = references.coarsest_tolerance;
  for (std::uint32_t i = 0; i < moves.size(); ++i) {
    const Move& move = moves[i];
    const bool only_rises = !move.is_sideways() && move.to.z >= move.from.z;
    if (!move.rapid || (move.known_from & move.known_to) != all_axes || only_rises ||
        std::min(move.from.z, move.to.z) >= -tolerance)
      continue;
    const auto next = std::partition_point(cuts.engagements.begin(), cuts.engagements.end() - 1,
                                           [&](const Engagement& engagement) { return engagement.move < i; });
    const double radius = cuts.radius_of(*next);
    constexpr double most_steps = 1000;
    const int steps = static_cast<int>(
        std::min(most_steps, std::ceil(distance(move.from.xy(), move.to.xy()) / std::max(radius / 2, tolerance))));
    for (int step = 0; step <= steps; ++step) {
      const Vec3 at = steps == 0 ? move.to : move.point_at(static_cast<double>(step) / steps);
      if (at.z < -tolerance && !is_cleared(at, *next, i, cuts, tolerance))
        return Worst{-at.z, tolerance, move.line, at.xy(), true};
    }
  }
  return std::nullopt;
}

}  // namespace arcpost
