#include "job/goal.hpp"

#include <algorithm>
#include <utility>

#include "base/budget.hpp"
#include "curves/sample.hpp"
#include "fit/fit.hpp"
#include "operations/nesting.hpp"
#include "operations/sides.hpp"

namespace arcpost {

namespace {

/// The closed paths with an offset, straight from the design, and which side of each is kept.
struct Parts {
  explicit Parts(std::size_t paths) : contours(paths), is_outline(paths) {}

  void find_sides(const PathSettings& settings) {
    std::vector<const Contour*> closed;
    for (Contour& contour : contours) {
      if (!contour.empty()) contour.back().end = contour.front().start;
      closed.push_back(&contour);
    }
    nesting.emplace(closed, coarsest_tolerance(settings));
    for (std::size_t i = 0; i < contours.size(); ++i)
      is_outline[i] = is_cut_outside(settings[i]->side, contours[i], nesting->depth(i));
  }

  std::vector<Contour> contours;
  std::vector<bool> is_outline;
  std::optional<Nesting> nesting;
};

}  // namespace

Goal goal_of(Job& job) {
  Goal goal;
  const std::vector<Path>& paths = job.design.paths;
  std::vector<bool> is_planned(paths.size());
  const auto parts = std::make_shared<Parts>(paths.size());
  for (std::size_t i = 0; i < paths.size(); ++i) {
    const CutSettings& settings = *job.by_path[i];
    const bool beside = is_offset(paths[i], settings);
    is_planned[i] = beside || settings.has_leads() || (settings.has_tabs() && !job.profile.moves_z());
    for (const Segment& segment :
         sample_pieces(bridged(paths[i].pieces, paths[i].closed, same_point), share::measuring * settings.tolerance)) {
      beside ? goal.walls.push_back(segment) : goal.allowed.push_back({segment, settings.tolerance});
      if (!is_planned[i]) goal.required.push_back({segment, settings.tolerance});
      if (beside && paths[i].closed) parts->contours[i].push_back({segment});
    }
    job.request.limits.check(Limit::blocks, static_cast<double>(goal.walls.size() + goal.allowed.size()));
  }
  if (std::find(is_planned.begin(), is_planned.end(), true) == is_planned.end()) return goal;

  parts->find_sides(job.by_path);
  goal.is_in_part = [parts](std::size_t path, Vec2 point) {
    return !parts->contours[path].empty() && parts->nesting->encloses(path, point) == parts->is_outline[path];
  };
  for (const Cut& cut : job.plan(job.precision()).cuts) {
    Vec2 at = cut.start;
    for (const ToolMove& move : cut.feeds.moves) {
      const Reference reference{{std::exchange(at, move.to.xy()), move.to.xy(), move.bulge},
                                cut.feeds.tolerance,
                                cut.offset,
                                move.role == MoveRole::lead,
                                move.deviation,
                                cut.path};
      if (!is_planned[cut.path] || reference.segment.start == reference.segment.end) continue;
      if (cut.offset > 0 || reference.is_lead) goal.allowed.push_back(reference);
      if (!reference.is_lead) goal.required.push_back(reference);
    }
  }
  return goal;
}

std::vector<Segment> outline_of(const Job& job) {
  constexpr double fineness = 0.03;  // of the tolerance: too little to see beside the deviation
  std::vector<Segment> segments;
  for (std::size_t i = 0; i < job.design.paths.size(); ++i) {
    const std::vector<Segment> sampled =
        sample_pieces(job.design.paths[i].pieces, fineness * job.by_path[i]->tolerance);
    segments.insert(segments.end(), sampled.begin(), sampled.end());
  }
  return segments;
}

}  // namespace arcpost
