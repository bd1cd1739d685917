#include "verify/references.hpp"

namespace arcpost {

const Requirement& last_cut(const Wall& wall, const Target& target) {
  return target.requirements[std::ranges::min(wall.cut_for, {}, [&](std::uint32_t path) {
    const Requirement& requirement = target.requirements[path];
    return std::tuple(target.stock.within(requirement.least_depth_z), requirement.distance - requirement.radius,
                      requirement.radius);
  })];
}

std::vector<std::uint32_t> distinct_cuts(const Wall& wall, const Target& target) {
  std::vector<std::uint32_t> paths;
  for (const std::uint32_t path : wall.cut_for) {
    const auto asks_the_same = [&](std::uint32_t known) {
      const Requirement& a = target.requirements[known];
      const Requirement& b = target.requirements[path];
      return a.distance == b.distance && a.roughing_distance == b.roughing_distance && a.bottom == b.bottom &&
             a.tool == b.tool;
    };
    if (std::none_of(paths.begin(), paths.end(), asks_the_same)) paths.push_back(path);
  }
  return paths;
}

References::References(const Target& given) : target(given), lines({target.lines.begin(), target.lines.end()}) {
  std::vector<Segment> segments;
  const auto add = [&](const Contour& contour, Edge edge) {
    segments.insert(segments.end(), contour.begin(), contour.end());
    edges.resize(segments.size(), edge);
  };
  for (const Waste& waste : target.parts.wastes) {
    for (const std::vector<Wall>& loop : waste.loops) {
      for (const Wall& wall : loop) {
        if (wall.cut_for.empty()) add(wall.edges, {wall.path, false, false});
        for (const std::uint32_t path : distinct_cuts(wall, target))
          add(wall.edges, {path, !target.requirements[path].is_within, false});
      }
    }
  }
  for (const FittedSegment& edge : target.open_walls) add({edge}, {edge.source, true, true});
  walls = SegmentSet(std::move(segments));
  for (const Target::Clearance& clearance : target.areas)
    area_edges.emplace_back(edges_of(clearance.area->region().loops));
  holes = SegmentSet({target.holes.begin(), target.holes.end()});
  std::vector<Segment> corners;
  corners.reserve(target.reliefs.size());
  for (const InsideCorner& corner : target.reliefs) corners.push_back({corner.at, corner.at});
  reliefs = SegmentSet(std::move(corners));
  for (const Requirement& requirement : target.requirements) {
    finest_tolerance = std::min(finest_tolerance, requirement.tolerance);
    coarsest_tolerance = std::max(coarsest_tolerance, requirement.tolerance);
  }
}

}  // namespace arcpost
