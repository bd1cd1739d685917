#include "verify/clearing.hpp"

#include <map>
#include <tuple>
#include <utility>

#include "engine/geometry/intersect.hpp"
#include "engine/geometry/parallel.hpp"

namespace arcpost {
namespace {

/// How far a line of a fill runs outside its area.
double outside_by(const Segment& line, const Area& area, const SegmentSet& edges) {
  std::vector<double> stops{0, 1};
  std::vector<Vec2> points;
  edges.each_near(line, same_point, [&](std::uint32_t edge) {
    intersect(line, edges.segments()[edge], same_point, points);
    for (const Vec2 point : points) stops.push_back(std::clamp(line.fraction_at(point), 0.0, 1.0));
  });
  std::ranges::sort(stops);
  points = {line.start, line.end};
  for (std::size_t i = 1; i < stops.size(); ++i) points.push_back(line.point_at((stops[i - 1] + stops[i]) / 2));
  double worst = 0;
  for (const Vec2 point : points)
    worst = std::max(worst, area.parts.is_waste(point) ? edges.nearest(point).distance : 0);
  return worst;
}

double overreach_in(std::size_t number, const Bite& bite, const References& references) {
  const Goal::Clearance& clearance = references.goal.areas[number];
  const Demand& demand = references.goal.demands[clearance.area->path];
  const SegmentSet& edges = references.area_edges[number];
  if (edges.segments().empty()) return infinity;
  const double too_deep = demand.bottom < 0 ? demand.bottom - std::min(bite.from_z, bite.to_z) : 0;
  if (clearance.is_a_fill) return std::max(too_deep, outside_by(bite.segment, *clearance.area, edges));
  if (bite.is_a_relief) return too_deep;
  const Vec2 middle = bite.segment.midpoint();
  const double room = clearance.area->parts.is_waste(middle) ? -edges.nearest(middle).distance
                                                             : edges.clearance(bite.segment, demand.distance);
  return std::max(too_deep, demand.distance - room);
}

/// A fill's line may graze a hole, or end just past an edge, within the tolerance.
bool is_in_area(Vec2 point, std::size_t number, const References& references) {
  const Area& area = *references.goal.areas[number].area;
  return !area.parts.is_waste(point) ||
         (references.goal.areas[number].is_a_fill &&
          references.area_edges[number].comes_within(point, references.goal.demands[area.path].tolerance));
}

/// Something that a dive may be for.
struct Purpose {
  Follows follows;
  std::uint32_t reference;
  std::uint32_t path;
  /// It keeps within that.
  bool fits;
  double overreach;
};

std::vector<Purpose> purposes_of(const Dive& dive, const Cuts& cuts, const References& references) {
  const Goal& goal = cuts.goal;
  const std::span<const Bite> bites = std::span(cuts.bites).subspan(dive.first, dive.last - dive.first);
  double length = 0;
  double following = 0;
  for (const Bite& bite : bites) {
    length += bite.segment.length();
    following += bite.follows != Follows::nothing ? bite.segment.length() : 0;
  }
  std::vector<Purpose> purposes;
  const Vec2 start = bites.front().segment.start;
  if (length <= references.coarsest_tolerance) {
    references.holes.each_near({start, start}, references.coarsest_tolerance, [&](std::uint32_t hole) {
      const Demand& demand = goal.demands[goal.holes[hole].source];
      const double too_deep = demand.bottom < 0 ? demand.bottom - bites.back().to_z : 0;
      if (distance(start, goal.holes[hole].start) <= demand.tolerance)
        purposes.push_back({Follows::hole, hole, goal.holes[hole].source, too_deep <= demand.tolerance, too_deep});
    });
  }
  if (!purposes.empty() || (dive.follows != Follows::nothing && following >= length / 2)) return purposes;
  const bool has_no_other = !references.has_walls() && goal.lines.empty();
  for (std::uint32_t i = 0; i < goal.areas.size(); ++i) {
    const Area& area = *goal.areas[i].area;
    if (!has_no_other && !is_in_area(bites[bites.size() / 2].segment.midpoint(), i, references)) continue;
    double worst = 0;
    for (const Bite& bite : bites) worst = std::max(worst, overreach_in(i, bite, references));
    purposes.push_back({Follows::area, i, area.path, worst <= goal.demands[area.path].tolerance, worst});
  }
  if (purposes.empty() && has_no_other && !goal.holes.empty()) {
    const SegmentSet::Nearest hole = references.holes.nearest(start);
    purposes.push_back({Follows::hole, hole.index, goal.holes[hole.index].source, false, hole.distance});
  }
  return purposes;
}

/// The runs of cuts that reach the floor and come near the box, as loops of no area, by their tools' radii.
std::map<double, Region> tracks_on(double floor, const Box& box, const Cuts& cuts) {
  std::map<double, Region> by_radius;
  for (const Dive& dive : cuts.dives) {
    const double radius = cuts.goal.demands[dive.path].radius;
    Contour run;
    const auto end_run = [&] {
      if (!run.empty()) by_radius[radius].loops.push_back(there_and_back(std::exchange(run, {})));
    };
    for (std::uint32_t i = dive.first; i < dive.last && radius > 0; ++i) {
      const std::optional<Segment> low = cuts.bites[i].below(floor);
      if (!low || low->chord() < same_point || !bounds(*low).grown(radius).touches(box)) continue;
      if (!run.empty() && distance(run.back().end, low->start) > same_point) end_run();
      run.push_back({{run.empty() ? low->start : run.back().end, low->end, low->bulge}});
    }
    end_run();
  }
  return by_radius;
}

Worst left_in_a_pocket(const Goal::Clearance& pocket, const Cuts& cuts) {
  const Demand& demand = cuts.goal.demands[pocket.area->path];
  const double snap = share::offset_snap * demand.tolerance;
  const Region area = pocket.area->region();
  // A tool counts as reaching only where it has room to spare, as any fit may use a tolerance on each side.
  Region left = area.shrunk(demand.distance + 2 * demand.tolerance, snap).offset(demand.radius, snap);
  if (pocket.previous_radius > 0 && !left.empty())
    left = left.without(area.shrunk(pocket.previous_radius + pocket.stock, snap).offset(pocket.previous_radius, snap),
                        snap);
  const double floor = cuts.has_depth && demand.bottom < 0 ? demand.bottom + demand.tolerance : infinity;
  std::vector<std::pair<double, SegmentSet>> tracks;
  for (const auto& [radius, slots] : tracks_on(floor, bounds(edges_of(area.loops)), cuts)) {
    if (!left.empty()) left = left.within(Region{slots.loops, true}.shrunk(radius + demand.tolerance, snap), snap);
    tracks.emplace_back(radius, edges_of(slots.loops));
  }
  Worst worst{0, demand.tolerance};
  for (const Region& piece : left.islands()) {
    // Halfway across it is about as far from the cuts as it gets.
    const Contour& rim = piece.loops.front();
    const SegmentSet edges(edges_of(piece.loops));
    const Segment& side = *std::ranges::max_element(rim, {}, &Segment::chord);
    for (double inward = demand.tolerance / 8;; inward *= 1.5) {
      const Vec2 point = side.midpoint() + inward * left_of(side.direction_at(0.5));
      if (edges.nearest(point).distance < inward / 2) break;
      double away = tracks.empty() ? demand.radius : infinity;
      for (const auto& [radius, track] : tracks) away = std::min(away, track.nearest(point).distance - radius);
      worst.add({away, demand.tolerance, 0, point});
      if (inward > length(rim)) break;
    }
  }
  return worst;
}

/// Looks at points of a slanted grid, which cannot all fall on the lines of a fill.
Worst left_in_a_fill(std::size_t number, const Cuts& cuts, const References& references) {
  const Goal::Clearance& fill = cuts.goal.areas[number];
  const double tolerance = cuts.goal.demands[fill.area->path].tolerance;
  Worst worst{0, tolerance};
  for (const Region& island : fill.area->region().islands()) {
    constexpr double most_looks = 1e5;
    constexpr double golden = 0.618034;
    const Box box = bounds(island.loops.front());
    const double looks = std::min(most_looks, 4 * box.size().x * box.size().y / (fill.stepover * fill.stepover));
    for (int look = 0; look < looks; ++look) {
      const Vec2 point = box.low + Vec2{box.size().x * std::fmod(look * golden, 1), box.size().y * look / looks};
      if (!cuts.index.comes_within(point, fill.stepover / 2 + worst.distance) && !fill.area->parts.is_waste(point) &&
          !references.area_edges[number].comes_within(point, fill.stepover))
        worst = {cuts.index.nearest(point).distance - fill.stepover / 2, tolerance, 0, point};
    }
  }
  return worst;
}

/// How far the cuts that reach the demand's depth stay from the point, beyond `reach`.
Worst left_at(Vec2 point, double reach, const Demand& demand, const Cuts& cuts) {
  const double away = cuts.index.nearest(point).distance - reach;
  double lowest = 0;
  cuts.index.each_near({point, point}, reach + demand.tolerance, [&](std::uint32_t number) {
    const Bite& bite = cuts.bites[number];
    if (bite.segment.distance_to(point) <= reach + demand.tolerance)
      lowest = std::min({lowest, bite.from_z, bite.to_z});
  });
  // A tab may stand in a corner.
  const double bottom = demand.has_tabs() && reach > 0 ? demand.tabs.top : demand.bottom;
  return {away > demand.tolerance || !cuts.has_depth ? away : lowest - bottom, demand.tolerance, 0, point};
}

}  // namespace

bool is_a_relief(const Segment& cut, const References& references) {
  if (references.goal.reliefs.empty() || !cut.is_line()) return false;
  const InsideCorner& corner = references.goal.reliefs[references.reliefs.nearest(cut.midpoint()).index];
  const Demand& demand = references.goal.demands[corner.source];
  // The tool comes from its stop, which is farther out in a roughing pass, and beside a curved wall.
  const double reach = 1.3 * distance(corner.at, corner.stop) * demand.roughing_distance / demand.distance;
  return std::max(distance(cut.start, corner.at), distance(cut.end, corner.at)) <= reach &&
         cut.distance_to(corner.at) >= demand.distance - demand.tolerance &&
         std::min(dot(cut.start - corner.at, corner.stop - corner.at),
                  dot(cut.end - corner.at, corner.stop - corner.at)) > 0;
}

void find_clearing_dives(Cuts& cuts, const References& references) {
  const Goal& goal = cuts.goal;
  if (goal.areas.empty() && goal.holes.empty()) return;
  std::vector<std::vector<Purpose>> purposes(cuts.dives.size());
  for_each_index(purposes.size(), [&](std::size_t i) {
    if (cuts.dives[i].first < cuts.dives[i].last) purposes[i] = purposes_of(cuts.dives[i], cuts, references);
  });
  // A dive may fit the work of several tools. It has the one that fits the most dives between the same two changes.
  std::map<std::pair<std::uint32_t, const void*>, int> votes;
  const auto vote = [&](std::size_t dive, const Purpose& purpose) -> int& {
    return votes[{cuts.moves[cuts.bites[cuts.dives[dive].first].move].chances_to_change,
                  goal.demands[purpose.path].cutter}];
  };
  for (std::size_t i = 0; i < purposes.size(); ++i) {
    for (const Purpose& purpose : purposes[i]) vote(i, purpose) += purpose.fits ? 1 : 0;
  }
  for (std::size_t i = 0; i < purposes.size(); ++i) {
    if (purposes[i].empty()) continue;
    const Purpose best = std::ranges::max(purposes[i], {}, [&](const Purpose& purpose) {
      return std::tuple(purpose.fits, purpose.fits ? vote(i, purpose) : -purpose.overreach,
                        goal.demands[purpose.path].radius);
    });
    Dive& dive = cuts.dives[i];
    dive = {dive.first, dive.last, best.follows, best.path};
    for (Bite& bite : std::span(cuts.bites).subspan(dive.first, dive.last - dive.first))
      std::tie(bite.follows, bite.path, bite.reference) = std::tie(best.follows, best.path, best.reference);
  }
}

Worst measure_overreach(const Bite& bite, const References& references) {
  const Demand& demand = references.goal.demands[bite.path];
  if (bite.follows == Follows::area)
    return {overreach_in(bite.reference, bite, references), demand.tolerance, 0, bite.segment.midpoint()};
  const Vec2 centre = references.goal.holes[bite.reference].start;
  return {std::max(distance(bite.segment.end, centre), demand.bottom < 0 ? demand.bottom - bite.to_z : 0),
          demand.tolerance, 0, bite.segment.end};
}

Worst measure_uncleared(const Cuts& cuts, const References& references) {
  const Goal& goal = cuts.goal;
  std::vector<Worst> in_areas(goal.areas.size());
  for_each_index(in_areas.size(), [&](std::size_t i) {
    in_areas[i] = goal.areas[i].is_a_fill ? left_in_a_fill(i, cuts, references) : left_in_a_pocket(goal.areas[i], cuts);
  });
  Worst worst;
  for (const Worst& one : in_areas) worst.add(one);
  for (const FittedSegment& hole : goal.holes) worst.add(left_at(hole.start, 0, goal.demands[hole.source], cuts));
  for (const InsideCorner& corner : goal.reliefs)
    worst.add(left_at(corner.at, goal.demands[corner.source].distance, goal.demands[corner.source], cuts));
  return worst;
}

}  // namespace arcpost
