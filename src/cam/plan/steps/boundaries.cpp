#include "cam/plan/steps/boundaries.hpp"

#include <fmt/format.h>

#include <set>
#include <tuple>
#include <utility>

#include "base/budget.hpp"
#include "engine/geometry/parallel.hpp"

namespace arcpost {
namespace {

/// The way back is not cut. Nor is the half circle round the far end, which takes its source from a stub there.
Contour boundary_round(Contour contour, bool turns, double tolerance) {
  if (contour.empty()) return contour;
  if (turns) reverse(contour);
  const std::size_t count = contour.size();
  const Vec2 end = contour.back().end;
  contour.push_back({{end, end + (share::offset_snap * tolerance / 4) * contour.back().end_direction()}});
  Contour loop = there_and_back(contour);
  for (std::size_t i = count; i < loop.size(); ++i) loop[i].source = no_path;
  return loop;
}

Contour fit_loop(const std::vector<Wall>& walls, const DesignFitter& fitter, const std::set<std::uint32_t>& narrow) {
  std::vector<Contour> fitted(walls.size());
  for_each_index(walls.size(), [&](std::size_t i) {
    fitted[i] = fitter.fit(walls[i], narrow.contains(walls[i].path) ? share::in_a_narrow : 1);
  });
  Contour loop = std::move(fitted.front());
  for (std::size_t i = 1; i < fitted.size(); ++i) loop.insert(loop.end(), fitted[i].begin(), fitted[i].end());
  return loop;
}

/// The curves that face another wall at so nearly the tool's width that their fit decides whether it passes.
std::set<std::uint32_t> paths_at_narrows(const Boundaries& boundaries, const PlanInput& input) {
  const auto error_of = [&](const FittedSegment& edge) {
    return edge.deviation - input.settings[edge.source]->band_shift() -
           (share::beside + share::doubles + input.settings[edge.source]->wall().compensation_share()) *
               input.settings[edge.source]->fit.tolerance;
  };
  const auto is_fitted = [&](const FittedSegment& edge) { return edge.source != no_path && error_of(edge) > 0; };
  if (std::none_of(boundaries.all.begin(), boundaries.all.end(), [&](const Boundary& boundary) {
        return std::any_of(boundary.loop.begin(), boundary.loop.end(), is_fitted);
      }))
    return {};
  Contour edges;
  for (const Boundary& boundary : boundaries.all) {
    if (boundary.waste != no_waste) edges.insert(edges.end(), boundary.loop.begin(), boundary.loop.end());
  }
  const SegmentSet walls({edges.begin(), edges.end()});
  std::vector<char> is_narrow(edges.size());
  for_each_index(edges.size(), [&](std::size_t i) {
    const CutSettings& settings = *input.settings[edges[i].source];
    const double width = 2 * settings.last_distance();
    if (width <= 0 || !is_fitted(edges[i]) || edges[i].curvature() * width >= 2) return;
    // The far side of the tool, as it runs along this edge, would graze that wall.
    const Segment far_side = edges[i].moved_left(width);
    walls.each_near(far_side, 2 * settings.fit.tolerance, [&](std::uint32_t other) {
      constexpr int looks = 8;
      constexpr double facing = -0.998;  // the cosine of 176°
      for (int look = 0; look <= looks && other != i; ++look) {
        const Vec2 point = far_side.point_at(1.0 * look / looks);
        if (edges[other].distance_to(point) <= 2 * settings.fit.tolerance &&
            dot(edges[i].direction_at(1.0 * look / looks), edges[other].direction_at(edges[other].fraction_at(point))) <
                facing)
          is_narrow[i] = 1;
      }
    });
  });
  std::set<std::uint32_t> paths;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (is_narrow[i] != 0) paths.insert(edges[i].source);
  }
  return paths;
}

class OffsetFinder {
 public:
  OffsetFinder(const PlanInput& input, std::vector<OffsetGroup>& groups) : input_(input), groups_(groups) {}

  /// Boundaries must come waste by waste.
  void add(std::uint32_t boundary, std::uint32_t waste, std::uint32_t source, OffsetGroup::Order order) {
    if (waste != std::exchange(waste_, waste)) known_.clear();
    const CutSettings& settings = *input_.settings[order.path];
    for (const bool is_finishing : {false, true}) {
      if (is_finishing && !settings.wall().finish_pass) continue;
      const double distance = settings.distance(is_finishing);
      const auto [known, is_new] = known_.try_emplace(
          {settings.turn, settings.wall().finisher.has_value(), is_finishing, distance, settings.depths.bottom()},
          groups_.size());
      OffsetGroup& group =
          is_new ? groups_.emplace_back(OffsetGroup{waste, is_finishing, distance}) : groups_[known->second];
      group.finest_tolerance = std::min(group.finest_tolerance, settings.fit.tolerance);
      group.coarsest_tolerance = std::max(group.coarsest_tolerance, settings.fit.tolerance);
      if (group.boundaries.empty() || group.boundaries.back() != boundary) group.boundaries.push_back(boundary);
      const std::uint32_t first = group.orders.try_emplace(group.orders.end(), source, order)->second.path;
      if (first != order.path) warn_if_unlike(first, order.path);
    }
  }

  std::vector<Note> warnings;

 private:
  void warn_if_unlike(std::uint32_t kept, std::uint32_t twin) {
    const std::string_view setting = clashing_setting(*input_.settings[kept], *input_.settings[twin]);
    const std::vector<Path>& paths = input_.design.paths;
    if (!setting.empty())
      warnings.emplace_back(NoteKind::doubled,
                            fmt::format("{} lies on {}, so it is cut once, with the `{}` of that one",
                                        paths[twin].title(), paths[kept].title(), setting),
                            paths[twin].pieces.front().start());
  }

  const PlanInput& input_;
  std::vector<OffsetGroup>& groups_;
  std::uint32_t waste_ = 0;
  std::map<std::tuple<std::uint32_t, bool, bool, double, double>, std::size_t> known_;
};

}  // namespace

Boundaries fit_boundaries(const PlanInput& input, Notes& notes) {
  Boundaries boundaries;
  OffsetFinder finder(input, boundaries.groups);
  std::vector<const std::vector<Wall>*> loops;
  const auto next_boundary = [&] { return static_cast<std::uint32_t>(boundaries.all.size()); };
  for (std::uint32_t waste = 0; waste < input.parts.wastes.size(); ++waste) {
    for (const std::vector<Wall>& loop : input.parts.wastes[waste].loops) {
      for (const Wall& wall : loop) {
        for (const std::uint32_t path : wall.cut_for)
          finder.add(next_boundary(), waste, wall.path, {path, wall.is_backwards});
      }
      boundaries.all.push_back({.waste = waste});
      loops.push_back(&loop);
    }
  }
  std::vector<std::uint32_t> open;
  const auto turns = [&](std::uint32_t path) { return input.settings[path]->side() == Side::right; };
  for (std::uint32_t path = 0; path < input.design.paths.size(); ++path) {
    if (input.design.paths[path].closed || !is_beside(input.design.paths[path], input.settings[path]->side())) continue;
    finder.add(next_boundary(), no_waste, path, {path, turns(path)});
    boundaries.all.emplace_back();
    open.push_back(path);
  }
  boundaries.has_open_paths = !open.empty();
  notes.warn_each(finder.warnings);

  for_each_index(boundaries.all.size(), [&](std::size_t i) {
    Boundary& boundary = boundaries.all[i];
    if (i >= loops.size()) {
      const std::uint32_t path = open[i - loops.size()];
      boundary.loop = boundary_round(input.fitter.fit(path), turns(path), input.settings[path]->fit.tolerance);
      return;
    }
    const std::vector<Wall>& walls = *loops[i];
    boundary.loop = fit_loop(walls, input.fitter, {});
    // From the true edges: a fit may turn a speck inside out.
    boundary.is_rim = !input.parts.wastes[boundary.waste].is_unbounded && signed_area(edges_of(walls)) > 0;
  });
  const std::set<std::uint32_t> narrow = paths_at_narrows(boundaries, input);
  for_each_index(narrow.empty() ? 0 : loops.size(), [&](std::size_t i) {
    if (std::any_of(loops[i]->begin(), loops[i]->end(), [&](const Wall& wall) { return narrow.contains(wall.path); }))
      boundaries.all[i].loop = fit_loop(*loops[i], input.fitter, narrow);
  });
  return boundaries;
}

}  // namespace arcpost
