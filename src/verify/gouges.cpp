#include "engine/geometry/intersect.hpp"
#include "engine/geometry/parallel.hpp"
#include "verify/clearing.hpp"
#include "verify/edges.hpp"

namespace arcpost {
namespace {

/// In mm. Other programs lead in, and go round corners, in ways of their own. So near the wall, in the waste, that is
/// taken as meant.
constexpr double usual_lead_reach = 10;

Worst measure_gouge(const Engagement& engagement, const Cuts& cuts, const References& references) {
  const Requirement& tool = cuts.requirement_of(engagement);
  const double needed = tool.distance + cuts.radius_of(engagement) - tool.radius;
  const Vec2 middle = engagement.segment.midpoint();
  Worst worst{0, tool.tolerance, 0, middle};
  double clearance = needed;
  references.walls.each_near(engagement.segment, needed, [&](std::uint32_t wall) {
    const Segment& edge = references.walls.segments()[wall];
    if (!may_come_within(edge, engagement.segment, needed)) return;
    const double away = distance_between(edge, engagement.segment);
    clearance = std::min(clearance, away);
    worst.add({needed - away, references.of_wall(wall).tolerance, 0, engagement.segment.nearest_to(edge.midpoint())});
  });
  if (engagement.follows == Follows::wall && clearance > needed / 2) return worst;

  const std::uint32_t wall = references.walls.nearest(middle).index;
  const Segment& edge = references.walls.segments()[wall];
  const double foot = edge.fraction_at(middle);
  const bool is_in_part = references.edges[wall].is_open
                              ? cuts.passes[engagement.pass].follows == Follows::nothing && foot >= 0 && foot <= 1 &&
                                    cross(edge.direction_at(foot), middle - edge.point_at(foot)) < 0
                              : !tool.is_open && !references.target.parts.is_waste(middle);
  return is_in_part ? Worst{needed + clearance, tool.tolerance, 0, middle} : worst;
}

/// How far a cut along a line is on the side that its band forbids.
Worst measure_wrong_side(const Engagement& engagement, const References& references) {
  const Requirement& requirement = references.target.requirements[engagement.path];
  Worst worst{0, 2 * share::measuring * requirement.tolerance};
  constexpr int looks = 16;
  for (int look = 0; look <= looks && requirement.band_side != 0; ++look) {
    const Vec2 point = engagement.segment.point_at(1.0 * look / looks);
    // Where lines cross or meet, it is enough to be on the right side of one.
    double wrong = infinity;
    references.lines.each_near({point, point}, requirement.tolerance, [&](std::uint32_t number) {
      const Segment& line = references.lines.segments()[number];
      const double foot = std::clamp(line.fraction_at(point), 0.0, 1.0);
      if (line.distance_to(point) <= requirement.tolerance)
        wrong = std::min(wrong, requirement.band_side * cross(point - line.point_at(foot), line.direction_at(foot)));
    });
    if (std::isfinite(wrong)) worst.add({wrong, worst.tolerance, 0, point});
  }
  return worst.fails() ? worst : Worst{};
}

/// Under 0 for a lead, which follows nothing and need not.
double measure_stray(std::uint32_t number, const Cuts& cuts, const References& references) {
  const Engagement& engagement = cuts.engagements[number];
  if (engagement.follows != Follows::nothing &&
      engagement.deviation <= cuts.target.requirements[engagement.path].tolerance)
    return engagement.deviation;
  const Pass& pass = cuts.passes[engagement.pass];
  const Requirement& tool = cuts.requirement_of(engagement);
  if (pass.is_beside && cuts.moves[engagement.move].rapid) return -1;  // it is held to the stock that is left instead
  const double away = pass.is_beside ? measure_farthest(references.walls, engagement.segment, tool.tolerance,
                                                        tool.distance, share::sampling) -
                                           tool.distance
                                     : measure_farthest(references.lines, engagement.segment, tool.tolerance);
  // Between two tabs of a laser's, a detour would pass for a third.
  const bool is_midway = number > pass.first_following && number < pass.last_following;
  if (is_midway && (!pass.is_beside || (tool.has_tabs() && !cuts.has_depth))) return away;
  // Clearing a hole does no harm. Nor does a pilot hole or a roughing lap, which ends where it began.
  if (pass.is_beside && references.target.parts.at(engagement.segment.midpoint()) == Parts::Kind::hole) return -1;
  const bool comes_round = distance(cuts.engagements[pass.first].segment.start,
                                    cuts.engagements[pass.last - 1].segment.end) <= usual_lead_reach / 2;
  if (pass.follows == Follows::nothing && !(pass.is_beside && comes_round)) return away;
  const double asked = 2 * tool.lead + tool.roughing_distance - tool.distance + tool.tolerance;
  return away <= (pass.is_beside ? std::max({asked, usual_lead_reach, 4 * tool.radius}) : asked) ? -1 : away;
}

}  // namespace

void measure_cuts(const Cuts& cuts, const References& references, Comparison& result) {
  std::vector<Worst> gouges(cuts.engagements.size());
  std::vector<double> strays(cuts.engagements.size());
  for_each_index(cuts.engagements.size(), [&](std::size_t i) {
    const Engagement& engagement = cuts.engagements[i];
    if (engagement.follows == Follows::area || engagement.follows == Follows::hole) {
      gouges[i] = measure_overreach(engagement, references);
      gouges[i].distance += std::max(0.0, cuts.radius_of(engagement) - cuts.requirement_of(engagement).radius);
    }
    if (engagement.follows == Follows::area || engagement.follows == Follows::hole || engagement.is_a_relief) return;
    const bool is_beside = engagement.follows != Follows::line && cuts.passes[engagement.pass].is_beside;
    if (engagement.follows == Follows::line) gouges[i] = measure_wrong_side(engagement, references);
    if (is_beside) gouges[i] = measure_gouge(engagement, cuts, references);
    strays[i] = measure_stray(i, cuts, references);
  });
  for (std::size_t i = 0; i < cuts.engagements.size(); ++i) {
    const Engagement& engagement = cuts.engagements[i];
    const Move& move = cuts.moves[engagement.move];
    const double tolerance = (engagement.follows == Follows::nothing ? cuts.requirement_of(engagement)
                                                                     : cuts.target.requirements[engagement.path])
                                 .tolerance;
    gouges[i].line = move.line;
    gouges[i].in_rapid = move.rapid;
    Worst worst{std::max(0.0, strays[i]), tolerance, move.line, engagement.segment.midpoint(), move.rapid};
    worst.add(gouges[i]);
    result.gouge.add(gouges[i]);
    result.stray.add(worst);
    result.by_move[engagement.move].add(worst);
  }
}

}  // namespace arcpost
