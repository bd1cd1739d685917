#include "verify/references.hpp"

namespace arcpost {

std::vector<std::uint32_t> distinct_cuts(const Wall& wall, const Goal& goal) {
  std::vector<std::uint32_t> paths;
  for (const std::uint32_t path : wall.cut_for) {
    const auto asks_the_same = [&](std::uint32_t known) {
      const Demand& a = goal.demands[known];
      const Demand& b = goal.demands[path];
      return a.distance == b.distance && a.roughing_distance == b.roughing_distance && a.bottom == b.bottom;
    };
    if (std::none_of(paths.begin(), paths.end(), asks_the_same)) paths.push_back(path);
  }
  return paths;
}

References::References(const Goal& given) : goal(given), lines({goal.lines.begin(), goal.lines.end()}) {
  std::vector<Segment> segments;
  const auto add = [&](const Contour& contour, Edge edge) {
    segments.insert(segments.end(), contour.begin(), contour.end());
    edges.resize(segments.size(), edge);
  };
  for (const Waste& waste : goal.parts.wastes) {
    for (const std::vector<Wall>& loop : waste.loops) {
      for (const Wall& wall : loop) {
        if (wall.cut_for.empty()) add(wall.edges, {wall.path, false, false});
        for (const std::uint32_t path : distinct_cuts(wall, goal))
          add(wall.edges, {path, !goal.demands[path].is_within, false});
      }
    }
  }
  for (const FittedSegment& edge : goal.open_walls) add({edge}, {edge.source, true, true});
  walls = SegmentSet(std::move(segments));
  for (const Goal::Clearance& clearance : goal.areas) area_edges.emplace_back(edges_of(clearance.area->region().loops));
  holes = SegmentSet({goal.holes.begin(), goal.holes.end()});
  std::vector<Segment> corners;
  corners.reserve(goal.reliefs.size());
  for (const InsideCorner& corner : goal.reliefs) corners.push_back({corner.at, corner.at});
  reliefs = SegmentSet(std::move(corners));
  for (const Demand& demand : goal.demands) {
    finest_tolerance = std::min(finest_tolerance, demand.tolerance);
    coarsest_tolerance = std::max(coarsest_tolerance, demand.tolerance);
  }
}

}  // namespace arcpost
