#include "app/commands/convert.hpp"
#include "app/commands/sketch_data.hpp"
#include "app/read/drawing.hpp"
#include "base/budget.hpp"
#include "base/error.hpp"
#include "engine/fit/band.hpp"
#include "engine/fit/fit.hpp"

namespace arcpost {
namespace {

Path path_of(const Sketch& sketch, double tolerance) {
  Path path{.pieces = sketch.data().all_pieces(tolerance), .has_double = sketch.data().is_followed};
  path.closed = !path.pieces.empty() && distance(path.pieces.front().start(), path.pieces.back().end()) <= same_point;
  return path;
}

}  // namespace

std::vector<Arc> fit(const Sketch& sketch, double tolerance, const FitSettings& settings) {
  constexpr double finest = 1e-6;
  if (!(tolerance >= finest && tolerance < infinity))
    fail("the tolerance cannot be {}; give 0.000001 mm or more", tolerance);
  if (settings.effort < 0 || settings.effort > most_effort || std::abs(settings.side) > 1 ||
      !(settings.corner_angle >= 0 && settings.corner_angle <= radians(60)))
    fail("a fit's effort is from 0 to 9, its side from -1 to 1, and its corner angle from 0 to 60°; mend one");
  const Path path = path_of(sketch, tolerance);
  const double size = estimate_arcs(path.pieces, tolerance);
  Limits().check(Limit::blocks, size);
  const Budget budget{.tolerance = tolerance, .has_double = path.has_double, .is_one_sided = settings.side != 0};
  Contour contour = fit_path(path.pieces, path.closed,
                             {.tolerance = budget.fit(),
                              .effort = settings.effort > 0 ? settings.effort : effort_for(size),
                              .corner_angle = settings.corner_angle,
                              .smallest_radius = std::min(FitOptions{}.smallest_radius, tolerance)});
  if (settings.side != 0) contour = moved_aside(contour, settings.side * share::band * tolerance);
  std::vector<Arc> arcs;
  arcs.reserve(contour.size());
  for (const FittedSegment& part : contour) {
    // So flat an arc has a centre that says nothing.
    const bool is_line = part.sagitta() < 1e-9 * tolerance;
    arcs.push_back({part.start, part.end, is_line ? 0 : part.sweep(), is_line ? Vec2{} : part.centre(),
                    is_line ? 0 : part.radius(), part.deviation + budget.fixed()});
  }
  return arcs;
}

Result post(const std::vector<Sketch>& sketches, const Options& options) {
  const Request request(options);
  return request.run([&] {
    Design design{.sources = {"sketch"}};
    for (const Sketch& sketch : sketches) {
      design.paths.push_back(path_of(sketch, request.flags.number("tolerance").value_or(default_tolerance)));
      if (design.paths.back().pieces.empty())
        fail("sketch {} has no length; draw something in it", design.paths.size());
    }
    if (sketches.empty()) fail("there is nothing to cut; give at least one sketch");
    select_and_place(design, request.flags, request.limits);
    Result result = convert_design(std::move(design), "sketch", request);
    result.sources.erase(result.sources.begin());
    return result;
  });
}

}  // namespace arcpost
