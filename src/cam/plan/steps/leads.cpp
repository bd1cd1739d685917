#include "cam/plan/steps/leads.hpp"

#include <algorithm>
#include <tuple>

#include "base/budget.hpp"

namespace arcpost {
namespace {

constexpr double lead_shrink = 0.7;
constexpr int lead_tries = 8;  // down to a twelfth

const SegmentSet& own_walls(const Chain& chain, const Chains& chains) {
  return chain.offset > 0 ? *chains.walls : *chains.lines;
}

/// `away` starts on the chain.
bool is_clear(const Chain& chain, const Chains& chains, const Segment& away, double radius) {
  if (chain.offset > 0)
    return chains.walls->is_clear(away, chain.offset - share::beside * chain.settings->fit.tolerance);
  // On the line it must touch its own contour. A fifth of the way along, it is 0.049 radii clear of a straight one.
  return chains.lines->is_clear(away.part(0.2, 1), 0.01 * radius) &&
         (!chains.walls || !chain.walls.empty() ||
          chains.walls->is_clear(away, chain.settings->radius + 0.01 * radius));
}

}  // namespace

void make_room_for_leads(Chain& chain) {
  const Contour& contour = chain.contour;
  if (!(chain.settings->wall().leads.any() || chain.is_compensated()) || chain.waste_side == 0 || !is_closed(contour))
    return;
  const bool starts_smoothly =
      dot(contour.back().end_direction(), contour.front().start_direction()) > std::cos(radians(1));
  if (starts_smoothly && !chain.may_move_start) return;
  // The middle of the nearest side that is long enough for both leads, or failing that of the longest.
  const Leads& leads = chain.settings->wall().leads;
  const double wanted = 2 * (leads.any() ? std::max(leads.in, leads.out) : chain.settings->radius);
  const double tab_reach = chain.half_tab_span() + chain.settings->radius + wanted / 2;
  std::tuple<bool, double, bool, double> least{true, infinity, true, infinity};
  std::pair<std::size_t, double> best{0, 0.5};
  for (std::size_t i = 0; i < contour.size(); ++i) {
    for (const double fraction : {0.5, 0.25, 0.75}) {
      const Vec2 point = contour[i].point_at(fraction);
      const bool is_at_tab =
          std::any_of(chain.tabs.begin(), chain.tabs.end(), [&](Vec2 tab) { return distance(tab, point) < tab_reach; });
      // Under `control` an arc round a corner is not programmed.
      const bool is_a_corner =
          chain.is_compensated() && -chain.waste_side * contour[i].curvature() * chain.offset > 0.99;
      const std::tuple rank(is_at_tab || is_a_corner || !chain.may_start_in(i), -std::min(contour[i].length(), wanted),
                            fraction != 0.5, distance(point, contour.front().start));
      if (rank < least) best = {i, fraction};
      least = std::min(least, rank);
    }
  }
  chain.start_at(best.first, best.second);
}

std::optional<Segment> find_square_lead(const Chain& chain, const Chains& chains, Vec2 at, Vec2 heading) {
  // The controller would cut that corner by the tool's radius.
  if (chain.settings->wall().compensation == Compensation::control) return std::nullopt;
  for (int i = 0; i < lead_tries && chain.settings->wall().leads.in > 0 && chain.waste_side != 0; ++i) {
    const double length = chain.settings->wall().leads.in * std::pow(lead_shrink, i);
    const Segment away{at, at + length * chain.waste_side * left_of(heading)};
    if (is_clear(chain, chains, away, length)) return away.reversed();
  }
  return std::nullopt;
}

std::optional<Segment> find_lead(const Chain& chain, const Chains& chains, Vec2 at, Vec2 heading, bool arrives) {
  const double asked = arrives ? chain.settings->wall().leads.in : chain.settings->wall().leads.out;
  if (asked == 0 || chain.waste_side == 0) return std::nullopt;
  constexpr double enough = 0.5;  // of the radius asked for: the room at which a pierce is as good as meant
  // Drawn away from the chain; a lead-in runs it backwards.
  const double sense = arrives ? -1 : 1;
  const Vec2 outwards = chain.waste_side * left_of(heading);
  std::optional<Segment> best;
  double most_room = -infinity;
  for (int i = 0; i < lead_tries && most_room < enough * asked; ++i) {
    const double radius = asked * std::pow(lead_shrink, i);
    for (const Segment& away :
         {Segment{at, at + radius * (sense * heading + outwards), sense * chain.waste_side * std::tan(pi / 8)},
          Segment{at, at + 2 * radius * outwards, sense * chain.waste_side}}) {
      const double room = own_walls(chain, chains).nearest(away.end).distance - chain.offset;
      if (most_room >= enough * asked || room <= most_room || !is_clear(chain, chains, away, radius)) continue;
      best = arrives ? away.reversed() : away;
      most_room = room;
    }
  }
  return best;
}

}  // namespace arcpost
