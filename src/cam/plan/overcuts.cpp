#include "cam/plan/overcuts.hpp"

#include <fmt/format.h>

#include "base/budget.hpp"
#include "cam/plan/steps/relief.hpp"

namespace arcpost {
namespace {

/// Each with the side that is cut away on its left.
std::vector<Contour> all_walls(const Parts& parts, const std::vector<Area>& areas, const PathSettings& settings) {
  std::vector<Contour> loops;
  for (const Waste& waste : parts.wastes) {
    for (const std::vector<Wall>& loop : waste.loops) loops.push_back(edges_of(loop));
  }
  for (const Area& area : areas) {
    if (settings[area.path]->is<Pocketing>()) std::ranges::move(area.region().loops, std::back_inserter(loops));
  }
  return loops;
}

}  // namespace

void warn_of_breaches(const Design& design, const Parts& parts, const std::vector<Area>& areas,
                      const PathSettings& settings, Notes& notes) {
  if (std::ranges::all_of(settings, [](const auto& cut) { return cut->wall().relief == Relief::none; })) return;
  const std::vector<Contour> loops = all_walls(parts, areas, settings);
  std::vector<Segment> edges;
  std::vector<std::size_t> loop_of;
  for (std::size_t i = 0; i < loops.size(); ++i) {
    edges.insert(edges.end(), loops[i].begin(), loops[i].end());
    loop_of.resize(edges.size(), i);
  }
  if (edges.empty()) return;
  const SegmentSet walls(edges);
  std::vector<Note> warnings;
  for (std::size_t i = 0; i < loops.size(); ++i) {
    if (loops[i].empty()) continue;
    const CutSettings& cut = *settings[loops[i].front().source];
    const double reach = cut.last_distance();
    if (cut.wall().relief == Relief::none || reach <= 0) continue;
    for (const InsideCorner& corner : inside_corners(loops[i], reach, walls)) {
      const Vec2 tip = relief_tip(corner, corner.stop, cut.wall().relief, reach);
      bool breaches = false;
      walls.each_near({tip, tip}, cut.radius, [&](std::uint32_t edge) {
        breaches = breaches || (loop_of[edge] != i && edges[edge].distance_to(tip) < cut.radius);
      });
      if (!breaches) continue;
      warnings.emplace_back(
          NoteKind::loose,
          fmt::format("a relief of {} cuts through its wall, into another contour; use a thicker wall "
                      "or a smaller tool",
                      design.paths[corner.source].title()),
          corner.at);
      break;
    }
  }
  notes.warn_each(warnings);
}

void warn_of_lost_steps(const Design& design, const std::vector<Area>& areas, const PathSettings& settings,
                        Notes& notes) {
  struct PocketFloor {
    Region region;
    Box box;
    const CutSettings* cut;
  };
  std::vector<PocketFloor> floors;
  for (const Area& area : areas) {
    if (areas.size() < 2 || !settings[area.path]->is<Pocketing>()) continue;
    for (Region& island : area.region().islands()) {
      const Box box = bounds(island.loops.front());
      floors.push_back({std::move(island), box, settings[area.path].get()});
    }
  }
  std::vector<Note> warnings;
  for (const PocketFloor& step : floors) {
    const auto takes_it_away = [&](const PocketFloor& deep) {
      const double tolerance = std::min(step.cut->fit.tolerance, deep.cut->fit.tolerance);
      return deep.cut->depths.bottom() < step.cut->depths.bottom() && deep.cut->as<Pocketing>().previous_radius == 0 &&
             !step.box.grown(tolerance).contains(deep.box) && deep.box.distance_to(step.box.low) <= tolerance &&
             deep.box.distance_to(step.box.high) <= tolerance &&
             step.region.without(deep.region, share::offset_snap * tolerance).empty();
    };
    if (std::ranges::none_of(floors, takes_it_away)) continue;
    const FittedSegment& edge = step.region.loops.front().front();
    warnings.emplace_back(
        NoteKind::swallowed,
        design.paths[edge.source].title() +
            " lies in a deeper pocket, which cuts it away; to leave a step, draw it again as an island "
            "of that pocket",
        edge.start);
  }
  notes.warn_each(warnings);
}

}  // namespace arcpost
