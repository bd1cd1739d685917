#include "operations/fit_paths.hpp"

#include <atomic>
#include <numeric>

#include "base/budget.hpp"
#include "base/error.hpp"
#include "design/doubles.hpp"
#include "fit/fit.hpp"
#include "geometry/parallel.hpp"
#include "operations/offset.hpp"
#include "operations/sides.hpp"

namespace arcpost {
namespace {

FitOptions options_for(const Path& path, const CutSettings& settings, const FitContext& context, int effort) {
  FitOptions options = context.machine;
  const bool lines_only = settings.lines_only || !context.has_arcs;
  const bool offset = is_offset(path, settings);
  options.method =
      lines_only && !offset ? FitMethod::lines : (settings.by_biarcs ? FitMethod::biarc : FitMethod::fewest);
  options.tolerance = settings.tolerance * (1 - (offset ? offset_share : 0) - (path.has_double ? share::doubles : 0)) -
                      context.allowance;
  // Arcs that will be printed as lines must leave the lines room.
  constexpr double share_before_lines = 0.25;
  constexpr double share_before_ramps = 0.7;
  if (lines_only && offset) options.tolerance *= share_before_lines;
  if (!lines_only && !context.has_helices && settings.entry != Entry::plunge) options.tolerance *= share_before_ramps;
  options.effort = settings.effort.value_or(effort);
  options.corner_angle = settings.corner_angle;
  options.keep_start = !path.from_drawing;
  return options;
}

}  // namespace

std::vector<Contour> fit_paths(const Design& design, const PathSettings& settings, const FitContext& context,
                               int& effort) {
  const std::vector<Path>& paths = design.paths;
  std::vector<double> sizes(paths.size());
  for_each_index(paths.size(), [&](std::size_t i) {
    const bool as_lines = settings[i]->lines_only || !context.has_arcs;
    sizes[i] = (as_lines ? estimate_chords : estimate_arcs)(paths[i].pieces, settings[i]->tolerance);
  });
  const double total = std::accumulate(sizes.begin(), sizes.end(), 0.0);
  context.limits.check(Limit::blocks, total);
  effort = effort_for(total);

  std::vector<Contour> contours(paths.size());
  std::atomic<double> done = 0;
  for_each_index(paths.size(), [&](std::size_t i) {
    const Path& path = paths[i];
    const FitOptions options = options_for(path, *settings[i], context, effort);

    contours[i] = with_place([&] { return path.place; }, [&] { return fit_path(path.pieces, path.closed, options); });
    for (FittedSegment& segment : contours[i])
      segment.deviation += path.has_double ? share::doubles * settings[i]->tolerance : 0;
    if (context.progress) context.progress((done += sizes[i]) / total);
  });
  return contours;
}

}  // namespace arcpost
