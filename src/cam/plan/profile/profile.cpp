#include "cam/plan/profile/profile.hpp"

#include <tuple>

#include "base/error.hpp"
#include "cam/plan/mistakes.hpp"
#include "cam/plan/profile/beside.hpp"
#include "engine/fit/band.hpp"
#include "engine/geometry/parallel.hpp"

namespace arcpost {
namespace {

void refuse_sides_of_open_paths(const ProfileInput& input) {
  for (std::size_t i = 0; i < input.design.paths.size(); ++i) {
    const Path& path = input.design.paths[i];
    const Side side = input.settings[i]->profile.side;
    if (!path.closed && is_beside(path, side) && input.settings[i]->runs_within())
      throw JobError(path.place, fmt::format("{} is open, and its negative stock or kerf takes the tool to its other "
                                             "side; choose that side instead",
                                             path.title()));
    if (path.closed || (side != Side::outside && side != Side::inside)) continue;
    throw JobError(
        path.place,
        fmt::format(
            "{} is open, so it has no inside or outside; close it (--join), or use the side auto, left or right",
            path.title()));
  }
}

void trace_on_the_line(const ProfileInput& input, Traces& traces, Notes& notes) {
  const std::vector<Path>& paths = input.design.paths;
  const std::vector<Encloses> enclosed = enclosed_by_lines(input.design, input.settings);
  std::vector<Trace>& all = traces.all;
  all.reserve(paths.size());
  for (std::size_t i = 0; i < paths.size(); ++i) {
    if (input.settings[i]->operation == Operation::profile && !is_beside(paths[i], input.settings[i]->profile.side))
      all.push_back({.settings = input.settings[i], .path = i, .encloses = enclosed[i]});
  }
  for_each_index(all.size(), [&](std::size_t i) {
    Trace& trace = all[i];
    const std::optional<Direction> direction = trace.settings->profile.direction;
    trace.contour = input.fitter.fit(trace.path);
    trace.measure(trace.contour);
    trace.may_move_start = paths[trace.path].from_drawing;
    trace.may_reverse = paths[trace.path].from_drawing && !direction;
    trace.wants_tabs = trace.encloses == Encloses::part;
    if (trace.encloses != Encloses::unknown)
      trace.waste_side = (signed_area(trace.contour) < 0) == trace.wants_tabs ? 1 : -1;
    if (const int side = band_side(trace.settings->profile.band, trace.waste_side); side != 0)
      trace.contour = moved_aside(trace.contour, side * trace.settings->band_shift());
    if (trace.encloses == Encloses::unknown) return;
    if (direction.value_or(Direction::drawn) != Direction::drawn &&
        (trace.waste_side > 0) != (direction == Direction::climb))
      trace.turn_round();
  });
  for (const Trace& trace : all) {
    if (trace.settings->profile.band != Band::waste || trace.waste_side != 0) continue;
    notes.warn(
        NoteKind::side,
        paths[trace.path].title() +
            " is open, so it has no waste side, and may be strayed from both ways; give it the `band` left or right",
        paths[trace.path].pieces.front().start());
    break;
  }
  warn_of_specks(all, input.design, input.last_digit, notes);
  std::erase_if(all, [](const Trace& trace) { return trace.contour.empty(); });
}

void gather_lines_for_leads(Traces& traces) {
  std::vector<Segment> lines;
  for (const Trace& trace : traces.all) {
    if (trace.offset == 0 && trace.waste_side != 0 && trace.settings->profile.leads.any())
      lines.insert(lines.end(), trace.contour.begin(), trace.contour.end());
  }
  if (!lines.empty()) traces.lines.emplace(std::move(lines));
}

/// A slot too narrow to leave stock in gets no roughing, so its finishing trace must step down by itself.
void find_roughed(std::vector<Trace>& traces) {
  std::vector<Segment> roughed;
  for (const Trace& trace : traces) {
    if (trace.is_roughing()) roughed.insert(roughed.end(), trace.contour.begin(), trace.contour.end());
  }
  if (roughed.empty()) return;
  const SegmentSet set(std::move(roughed));
  for (Trace& trace : traces) {
    const double stock = trace.settings->profile.stock;
    const double reach = trace.roughing_reach();
    // Thicker stock than the tool's radius is nearly a slot of its own.
    trace.is_roughed = trace.is_finishing && stock <= trace.settings->radius &&
                       std::all_of(trace.contour.begin(), trace.contour.end(), [&](const Segment& segment) {
                         return set.farthest(segment, reach / 10, reach) <= reach;
                       });
  }
}

}  // namespace

std::vector<Encloses> enclosed_by_lines(const Design& design, const PathSettings& settings) {
  std::vector<const Path*> closed;
  double coarsest = 0;
  for (std::size_t i = 0; i < design.paths.size(); ++i) {
    const Profiling& profile = settings[i]->profile;
    if (!design.paths[i].closed || profile.side != Side::on || settings[i]->operation != Operation::profile ||
        !(profile.leads.any() || profile.tabs.any() || profile.direction || profile.band == Band::waste ||
          settings[i]->torch.small_holes.largest > 0))
      continue;
    closed.push_back(&design.paths[i]);
    coarsest = std::max(coarsest, settings[i]->fit.tolerance);
  }
  std::vector<Encloses> enclosed(design.paths.size(), Encloses::unknown);
  if (closed.empty()) return enclosed;
  const std::vector<int> depths = nesting_depths(closed, coarsest);
  for (std::size_t i = 0; i < closed.size(); ++i)
    enclosed[closed[i] - design.paths.data()] = depths[i] % 2 == 0 ? Encloses::part : Encloses::scrap;
  return enclosed;
}

Traces trace_profiles(const ProfileInput& input, Notes& notes) {
  refuse_sides_of_open_paths(input);
  Traces traces;
  trace_on_the_line(input, traces, notes);
  trace_beside(input, traces, notes);
  gather_lines_for_leads(traces);
  find_roughed(traces.all);
  return traces;
}

}  // namespace arcpost
