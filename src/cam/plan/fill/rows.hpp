#pragma once

#include "base/limits.hpp"
#include "cam/job/cut_settings.hpp"
#include "cam/plan/steps/measured_contour.hpp"
#include "engine/region/region.hpp"

namespace arcpost {

/// Of the tolerance: between the area's edge and the chords that the lines end on.
constexpr double chord_share = 0.25;

/// One line across an island, and its stretches inside that, from left to right.
struct Row {
  double y;
  std::vector<Range> spans{};
};

/// As seen along `axis`. Rows lie on one grid for all islands, so that neighbours match.
std::vector<Row> rows_of(const Region& island, Vec2 axis, const CutSettings& settings, const Limits& limits);

/// Some islands that are swept together, and their rows.
struct Sweep {
  std::vector<std::size_t> islands{};
  std::vector<Row> rows{};
};

/// Joins islands that lie side by side, no farther apart than `widest_gap`. Those with no rows are left out.
std::vector<Sweep> gather_sweeps(const std::vector<std::vector<Row>>& by_island, double widest_gap);

}  // namespace arcpost
