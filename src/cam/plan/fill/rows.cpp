#include "cam/plan/fill/rows.hpp"

#include <map>

namespace arcpost {

std::vector<Row> rows_of(const Region& island, Vec2 axis, const CutSettings& settings, const Limits& limits) {
  const double spacing = settings.as<Filling>().stepover;
  const auto row_above = [&](double y) { return static_cast<std::int64_t>(std::ceil(y / spacing - 0.5)); };
  std::vector<std::pair<std::int64_t, double>> crossings;
  for (const Segment& edge : edges_of(island.loops)) {
    const int chords = 1 + static_cast<int>(std::sqrt(edge.length() * std::abs(edge.sweep()) /
                                                      (8 * chord_share * settings.fit.tolerance)));
    for (int i = 0; i < chords; ++i) {
      const Vec2 a = in_frame(edge.point_at(1.0 * i / chords), axis);
      const Vec2 b = in_frame(edge.point_at((i + 1.0) / chords), axis);
      limits.check(Limit::blocks, static_cast<double>(crossings.size()) + std::abs(b.y - a.y) / spacing);
      for (std::int64_t row = row_above(std::min(a.y, b.y)); row < row_above(std::max(a.y, b.y)); ++row) {
        const double along = ((static_cast<double>(row) + 0.5) * spacing - a.y) / (b.y - a.y);
        crossings.emplace_back(row, lerp(a, b, std::clamp(along, 0.0, 1.0)).x);
      }
    }
  }
  std::ranges::sort(crossings);
  std::vector<Row> rows;
  for (std::size_t i = 0; i + 1 < crossings.size(); i += 2) {
    if (crossings[i + 1].second - crossings[i].second < settings.fit.tolerance) continue;
    const double y = (static_cast<double>(crossings[i].first) + 0.5) * spacing;
    if (rows.empty() || rows.back().y != y) rows.push_back({y});
    rows.back().spans.push_back({crossings[i].second, crossings[i + 1].second});
  }
  return rows;
}

namespace {

/// An island's box in the frame of its rows.
struct Patch {
  Box box;
  std::size_t island;
};

/// Sorts the patches along one axis, and splits them where a gap is wider than `gap`.
std::vector<std::span<Patch>> runs_along(std::span<Patch> patches, double Vec2::*axis, double gap) {
  std::ranges::stable_sort(patches, {}, [&](const Patch& patch) { return patch.box.low.*axis; });
  std::vector<std::span<Patch>> runs;
  for (std::size_t first = 0, last = 0; first < patches.size(); first = last) {
    for (double reach = patches[first].box.high.*axis;
         last < patches.size() && patches[last].box.low.*axis <= reach + gap; ++last)
      reach = std::max(reach, patches[last].box.high.*axis);
    runs.push_back(patches.subspan(first, last - first));
  }
  return runs;
}

Sweep sweep_of(std::span<const Patch> patches, const std::vector<std::vector<Row>>& by_island) {
  Sweep sweep;
  std::map<double, std::vector<Range>> spans;  // by row
  for (const Patch& patch : patches) {
    sweep.islands.push_back(patch.island);
    for (const Row& row : by_island[patch.island]) std::ranges::copy(row.spans, std::back_inserter(spans[row.y]));
  }
  for (auto& [y, own] : spans) {
    std::ranges::sort(own, {}, &Range::from);
    sweep.rows.push_back({y, std::move(own)});
  }
  return sweep;
}

}  // namespace

std::vector<Sweep> gather_sweeps(const std::vector<std::vector<Row>>& by_island, double widest_gap) {
  std::vector<Patch> patches;
  for (std::size_t island = 0; island < by_island.size(); ++island) {
    Box box;
    for (const Row& row : by_island[island])
      box.add(Box{{row.spans.front().from, row.y}, {row.spans.back().to, row.y}});
    if (!box.empty()) patches.push_back({box, island});
  }
  std::vector<Sweep> sweeps;
  for (const std::span<Patch> band : runs_along(patches, &Vec2::y, 0)) {
    for (const std::span<Patch> run : runs_along(band, &Vec2::x, widest_gap))
      sweeps.push_back(sweep_of(run, by_island));
  }
  return sweeps;
}

}  // namespace arcpost
