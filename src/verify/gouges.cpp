#include "engine/geometry/intersect.hpp"
#include "engine/geometry/parallel.hpp"
#include "verify/clearing.hpp"
#include "verify/edges.hpp"

namespace arcpost {
namespace {

/// In mm. Other programs lead in, and go round corners, in ways of their own. So near the wall, in the waste, that is
/// taken as meant.
constexpr double usual_lead_reach = 10;

Worst measure_gouge(const Bite& bite, const Cuts& cuts, const References& references) {
  const Demand& tool = cuts.demand_of(bite);
  const Vec2 middle = bite.segment.midpoint();
  Worst worst{0, tool.tolerance, 0, middle};
  double clearance = tool.distance;
  references.walls.each_near(bite.segment, tool.distance, [&](std::uint32_t wall) {
    const Segment& edge = references.walls.segments()[wall];
    if (!may_come_within(edge, bite.segment, tool.distance)) return;
    const double away = distance_between(edge, bite.segment);
    clearance = std::min(clearance, away);
    worst.add({tool.distance - away, references.of_wall(wall).tolerance, 0, bite.segment.nearest_to(edge.midpoint())});
  });
  if (bite.follows == Follows::wall && clearance > tool.distance / 2) return worst;

  const std::uint32_t wall = references.walls.nearest(middle).index;
  const Segment& edge = references.walls.segments()[wall];
  const double foot = edge.fraction_at(middle);
  const bool is_in_part = references.edges[wall].is_open
                              ? cuts.dives[bite.dive].follows == Follows::nothing && foot >= 0 && foot <= 1 &&
                                    cross(edge.direction_at(foot), middle - edge.point_at(foot)) < 0
                              : !tool.is_open && !references.goal.parts.is_waste(middle);
  return is_in_part ? Worst{tool.distance + clearance, tool.tolerance, 0, middle} : worst;
}

/// How far a cut along a line is on the side that its band forbids.
Worst measure_wrong_side(const Bite& bite, const References& references) {
  const Demand& demand = references.goal.demands[bite.path];
  Worst worst{0, 2 * share::measuring * demand.tolerance};
  constexpr int looks = 16;
  for (int look = 0; look <= looks && demand.band_side != 0; ++look) {
    const Vec2 point = bite.segment.point_at(1.0 * look / looks);
    // Where lines cross or meet, it is enough to be on the right side of one.
    double wrong = infinity;
    references.lines.each_near({point, point}, demand.tolerance, [&](std::uint32_t number) {
      const Segment& line = references.lines.segments()[number];
      const double foot = std::clamp(line.fraction_at(point), 0.0, 1.0);
      if (line.distance_to(point) <= demand.tolerance)
        wrong = std::min(wrong, demand.band_side * cross(point - line.point_at(foot), line.direction_at(foot)));
    });
    if (std::isfinite(wrong)) worst.add({wrong, worst.tolerance, 0, point});
  }
  return worst.fails() ? worst : Worst{};
}

/// Under 0 for a lead, which follows nothing and need not.
double measure_stray(std::uint32_t number, const Cuts& cuts, const References& references) {
  const Bite& bite = cuts.bites[number];
  if (bite.follows != Follows::nothing && bite.deviation <= cuts.goal.demands[bite.path].tolerance)
    return bite.deviation;
  const Dive& dive = cuts.dives[bite.dive];
  const Demand& tool = cuts.demand_of(bite);
  if (dive.is_beside && cuts.moves[bite.move].rapid) return -1;  // it is held to the stock that is left instead
  const double away = dive.is_beside ? measure_farthest(references.walls, bite.segment, tool.tolerance, tool.distance,
                                                        share::sampling) -
                                           tool.distance
                                     : measure_farthest(references.lines, bite.segment, tool.tolerance);
  // Between two tabs of a laser's, a detour would pass for a third.
  const bool is_midway = number > dive.first_following && number < dive.last_following;
  if (is_midway && (!dive.is_beside || (tool.has_tabs() && !cuts.has_depth))) return away;
  // Clearing a hole does no harm. Nor does a pilot hole or a roughing lap, which ends where it began.
  if (dive.is_beside && references.goal.parts.at(bite.segment.midpoint()) == Parts::Kind::hole) return -1;
  const bool comes_round =
      distance(cuts.bites[dive.first].segment.start, cuts.bites[dive.last - 1].segment.end) <= usual_lead_reach / 2;
  if (dive.follows == Follows::nothing && !(dive.is_beside && comes_round)) return away;
  const double asked = 2 * tool.lead + tool.roughing_distance - tool.distance + tool.tolerance;
  return away <= (dive.is_beside ? std::max({asked, usual_lead_reach, 4 * tool.radius}) : asked) ? -1 : away;
}

}  // namespace

void measure_cuts(const Cuts& cuts, const References& references, Comparison& result) {
  std::vector<Worst> gouges(cuts.bites.size());
  std::vector<double> strays(cuts.bites.size());
  for_each_index(cuts.bites.size(), [&](std::size_t i) {
    const Bite& bite = cuts.bites[i];
    if (bite.follows == Follows::area || bite.follows == Follows::hole) gouges[i] = measure_overreach(bite, references);
    if (bite.follows == Follows::area || bite.follows == Follows::hole || bite.is_a_relief) return;
    const bool is_beside = bite.follows != Follows::line && cuts.dives[bite.dive].is_beside;
    if (bite.follows == Follows::line) gouges[i] = measure_wrong_side(bite, references);
    if (is_beside) gouges[i] = measure_gouge(bite, cuts, references);
    strays[i] = measure_stray(i, cuts, references);
  });
  for (std::size_t i = 0; i < cuts.bites.size(); ++i) {
    const Bite& bite = cuts.bites[i];
    const Move& move = cuts.moves[bite.move];
    const double tolerance =
        (bite.follows == Follows::nothing ? cuts.demand_of(bite) : cuts.goal.demands[bite.path]).tolerance;
    gouges[i].line = move.line;
    gouges[i].in_rapid = move.rapid;
    Worst worst{std::max(0.0, strays[i]), tolerance, move.line, bite.segment.midpoint(), move.rapid};
    worst.add(gouges[i]);
    result.gouge.add(gouges[i]);
    result.stray.add(worst);
    result.by_move[bite.move].add(worst);
  }
}

}  // namespace arcpost
