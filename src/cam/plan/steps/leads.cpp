#include "cam/plan/steps/leads.hpp"

#include <algorithm>
#include <tuple>

#include "base/budget.hpp"

namespace arcpost {
namespace {

constexpr double lead_shrink = 0.7;
constexpr int lead_tries = 8;  // down to a twelfth

const SegmentSet& own_walls(const Trace& trace, const Traces& traces) {
  return trace.offset > 0 ? *traces.walls : *traces.lines;
}

/// `away` starts on the trace.
bool is_clear(const Trace& trace, const Traces& traces, const Segment& away, double radius) {
  if (trace.offset > 0)
    return traces.walls->is_clear(away, trace.offset - share::beside * trace.settings->fit.tolerance);
  // On the line it must touch its own contour. A fifth of the way along, it is 0.049 radii clear of a straight one.
  return traces.lines->is_clear(away.part(0.2, 1), 0.01 * radius) &&
         (!traces.walls || !trace.walls.empty() ||
          traces.walls->is_clear(away, trace.settings->radius + 0.01 * radius));
}

}  // namespace

void make_room_for_leads(Trace& trace) {
  const Contour& contour = trace.contour;
  if (!(trace.settings->profile.leads.any() || trace.is_compensated()) || trace.waste_side == 0 || !is_closed(contour))
    return;
  const bool starts_smoothly =
      dot(contour.back().end_direction(), contour.front().start_direction()) > std::cos(radians(1));
  if (starts_smoothly && !trace.may_move_start) return;
  // The middle of the nearest side that is long enough for both leads, or failing that of the longest.
  const Leads& leads = trace.settings->profile.leads;
  const double wanted = 2 * (leads.any() ? std::max(leads.in, leads.out) : trace.settings->radius);
  const double tab_reach = trace.half_tab_span() + trace.settings->radius + wanted / 2;
  std::tuple<bool, double, bool, double> least{true, infinity, true, infinity};
  std::pair<std::size_t, double> best{0, 0.5};
  for (std::size_t i = 0; i < contour.size(); ++i) {
    for (const double fraction : {0.5, 0.25, 0.75}) {
      const Vec2 point = contour[i].point_at(fraction);
      const bool is_at_tab =
          std::any_of(trace.tabs.begin(), trace.tabs.end(), [&](Vec2 tab) { return distance(tab, point) < tab_reach; });
      // Under `control` an arc round a corner is not programmed.
      const bool is_a_corner =
          trace.is_compensated() && -trace.waste_side * contour[i].curvature() * trace.offset > 0.99;
      const std::tuple rank(is_at_tab || is_a_corner || !trace.may_start_in(i), -std::min(contour[i].length(), wanted),
                            fraction != 0.5, distance(point, contour.front().start));
      if (rank < least) best = {i, fraction};
      least = std::min(least, rank);
    }
  }
  trace.start_at(best.first, best.second);
}

std::optional<Segment> find_square_lead(const Trace& trace, const Traces& traces, Vec2 at, Vec2 heading) {
  // The controller would cut that corner by the tool's radius.
  if (trace.settings->profile.compensation == Compensation::control) return std::nullopt;
  for (int i = 0; i < lead_tries && trace.settings->profile.leads.in > 0 && trace.waste_side != 0; ++i) {
    const double length = trace.settings->profile.leads.in * std::pow(lead_shrink, i);
    const Segment away{at, at + length * trace.waste_side * left_of(heading)};
    if (is_clear(trace, traces, away, length)) return away.reversed();
  }
  return std::nullopt;
}

std::optional<Segment> find_lead(const Trace& trace, const Traces& traces, Vec2 at, Vec2 heading, bool arrives) {
  const double asked = arrives ? trace.settings->profile.leads.in : trace.settings->profile.leads.out;
  if (asked == 0 || trace.waste_side == 0) return std::nullopt;
  constexpr double enough = 0.5;  // of the radius asked for: the room at which a pierce is as good as meant
  // Drawn away from the trace; a lead-in runs it backwards.
  const double sense = arrives ? -1 : 1;
  const Vec2 outwards = trace.waste_side * left_of(heading);
  std::optional<Segment> best;
  double most_room = -infinity;
  for (int i = 0; i < lead_tries && most_room < enough * asked; ++i) {
    const double radius = asked * std::pow(lead_shrink, i);
    for (const Segment& away :
         {Segment{at, at + radius * (sense * heading + outwards), sense * trace.waste_side * std::tan(pi / 8)},
          Segment{at, at + 2 * radius * outwards, sense * trace.waste_side}}) {
      const double room = own_walls(trace, traces).nearest(away.end).distance - trace.offset;
      if (most_room >= enough * asked || room <= most_room || !is_clear(trace, traces, away, radius)) continue;
      best = arrives ? away.reversed() : away;
      most_room = room;
    }
  }
  return best;
}

}  // namespace arcpost
