#include "cam/plan/steps/plan_input.hpp"

#include <tuple>

#include "base/error.hpp"
#include "cam/plan/mistakes.hpp"
#include "cam/plan/profile/beside.hpp"
#include "cam/plan/profile/lines.hpp"
#include "cam/plan/profile/roughed.hpp"
#include "cam/plan/profile/tabs.hpp"
#include "engine/fit/band.hpp"
#include "engine/geometry/parallel.hpp"

namespace arcpost {
namespace {

void refuse_sides_of_open_paths(const PlanInput& input) {
  for (std::size_t i = 0; i < input.design.paths.size(); ++i) {
    const Path& path = input.design.paths[i];
    const Side side = input.settings[i]->side();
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

void plan_on_the_line(const PlanInput& input, Chains& chains, Notes& notes) {
  const std::vector<Path>& paths = input.design.paths;
  const std::vector<Encloses> enclosed = enclosed_by_lines(input.design, input.settings);
  std::vector<Chain>& all = chains.all;
  all.reserve(paths.size());
  for (std::size_t i = 0; i < paths.size(); ++i) {
    if (input.settings[i]->is<Profiling>() && !is_beside(paths[i], input.settings[i]->side()))
      all.push_back({.settings = input.settings[i], .path = i, .encloses = enclosed[i]});
  }
  for_each_index(all.size(), [&](std::size_t i) {
    Chain& chain = all[i];
    const std::optional<Direction> direction = chain.settings->wall().direction;
    chain.contour = input.fitter.fit(chain.path);
    chain.measure(chain.contour);
    chain.may_move_start = paths[chain.path].from_drawing;
    chain.may_reverse = paths[chain.path].from_drawing && !direction;
    chain.wants_tabs = chain.encloses == Encloses::part;
    if (chain.encloses != Encloses::unknown)
      chain.waste_side = (signed_area(chain.contour) < 0) == chain.wants_tabs ? 1 : -1;
    if (const int side = band_side(chain.settings->wall().band, chain.waste_side); side != 0)
      chain.contour = moved_aside(chain.contour, side * chain.settings->band_shift());
    if (chain.encloses == Encloses::unknown) return;
    if (direction.value_or(Direction::drawn) != Direction::drawn &&
        (chain.waste_side > 0) != (direction == Direction::climb))
      chain.turn_round();
  });
  for (const Chain& chain : all) {
    if (chain.settings->wall().band != Band::waste || chain.waste_side != 0) continue;
    notes.warn(
        NoteKind::side,
        paths[chain.path].title() +
            " is open, so it has no waste side, and may be strayed from both ways; give it the `band` left or right",
        paths[chain.path].pieces.front().start());
    break;
  }
  warn_of_specks(all, input.design, input.last_digit, notes);
  std::erase_if(all, [](const Chain& chain) { return chain.contour.empty(); });
}

void gather_lines_for_leads(Chains& chains) {
  std::vector<Segment> lines;
  for (const Chain& chain : chains.all) {
    if (chain.offset == 0 && chain.waste_side != 0 && chain.settings->wall().leads.any())
      lines.insert(lines.end(), chain.contour.begin(), chain.contour.end());
  }
  if (!lines.empty()) chains.lines.emplace(std::move(lines));
}

}  // namespace

std::vector<Encloses> enclosed_by_lines(const Design& design, const PathSettings& settings) {
  std::vector<const Path*> closed;
  double coarsest = 0;
  for (std::size_t i = 0; i < design.paths.size(); ++i) {
    const CutSettings& cut = *settings[i];
    if (!design.paths[i].closed || cut.side() != Side::on || !cut.is<Profiling>() ||
        !(cut.wall().leads.any() || cut.tabs().any() || cut.wall().direction || cut.wall().band == Band::waste ||
          cut.torch.small_holes.largest > 0))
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

void Profiling::plan(const PlanInput& input, Chains& chains, Notes& notes) {
  refuse_sides_of_open_paths(input);
  // Tabs and leads look at all the chains that they are given, so profiles are planned apart from the other kinds.
  Chains own;
  plan_on_the_line(input, own, notes);
  plan_beside(input, own, notes);
  gather_lines_for_leads(own);
  place_tabs(own.all, input.design, notes);
  leave_skins(own.all);
  find_roughed(own.all, input.job);
  chains.walls = std::move(own.walls);
  chains.lines = std::move(own.lines);
  chains.skipped.insert(chains.skipped.end(), own.skipped.begin(), own.skipped.end());
  chains.all.swap(own.all);
  std::ranges::move(own.all, std::back_inserter(chains.all));
}

}  // namespace arcpost
