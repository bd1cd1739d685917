#pragma once

#include "engine/geometry/segment_set.hpp"
#include "verify/target.hpp"

namespace arcpost {

/// A target's lines and walls, to measure against.
struct References {
  explicit References(const Target& given);

  struct Edge {
    /// Whose requirement applies.
    std::uint32_t path;
    /// Otherwise it is only in the way: its path is cut on the other side.
    bool is_cut;
    bool is_open;
  };

  [[nodiscard]] const Requirement& of_wall(std::uint32_t wall) const { return target.requirements[edges[wall].path]; }
  [[nodiscard]] const Requirement& of_line(std::uint32_t line) const {
    return target.requirements[target.lines[line].source];
  }
  [[nodiscard]] bool has_walls() const { return !edges.empty(); }

  const Target& target;
  SegmentSet lines;
  /// With the waste on their left. One that is cut in two ways is here twice.
  SegmentSet walls;
  std::vector<Edge> edges;
  /// By area.
  std::vector<SegmentSet> area_edges;
  SegmentSet holes;
  SegmentSet reliefs;
  double finest_tolerance = infinity;
  double coarsest_tolerance = 0;
};

/// Of the cuts along a wall that has any, the one that is to come last: the deepest, and then the nearest.
const Requirement& last_cut(const Wall& wall, const Target& target);

/// Those of a wall's paths that ask for different cuts; of twins that ask for the same, the first.
std::vector<std::uint32_t> distinct_cuts(const Wall& wall, const Target& target);

}  // namespace arcpost
