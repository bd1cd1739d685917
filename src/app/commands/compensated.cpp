#include "app/commands/compensated.hpp"

#include <utility>

#include "app/commands/against.hpp"
#include "app/commands/target.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "interpret/flow.hpp"
#include "verify/stock.hpp"

namespace arcpost {

void refuse_impossible_compensation(const Job& job) {
  const Profile& profile = job.profile;
  const bool has_g41 = profile.accepts("G41");
  const Place place = job.settings.place("compensation");
  for (const auto& path : job.by_path) {
    if (path->wall().compensation == Compensation::computer) continue;
    if (!has_g41) fail_at(place, "{} has no G41 and G42, so `compensation` can only be computer", profile.name);
    if (profile.tool.kind == Head::torch && !profile.torch.small_hole_on.empty())
      fail_at(place, "{} cannot switch its height control under G41 and G42, so `compensation` can only be computer",
              profile.name);
    const bool writes_chords =
        path->fit.lines_only || !profile.arcs.available || (!profile.arcs.helix && path->depths.entry != Entry::plunge);
    if (path->wall().compensation == Compensation::control && writes_chords)
      fail_at(place,
              "this job writes arcs or helices as short lines, which the controller cannot offset by a whole "
              "radius; use the compensation wear");
  }
}

ToolTable nominal_tools(const std::vector<Setup>& setups) {
  ToolTable table{.tools = {}, .mm_per_unit = 1};
  std::map<ToolId, double> entries;
  bool are_alike = true;
  for (const Setup& setup : setups) {
    if (setup.compensation == Compensation::computer) continue;
    const double entry = setup.compensation == Compensation::control ? setup.diameter : 0;
    if (std::abs(entries.try_emplace(setup.tool.id, entry).first->second - entry) > same_point)
      throw JobError(
          "one tool is cut with two kinds of `compensation`, or two kerfs, and the machine's table has one "
          "entry for it; make them the same");
    are_alike = are_alike && entry == entries.begin()->second && (!table.only || table.only->diameter == entry);
    table.only = table.tools[setup.tool.number] = {entry};
  }
  if (!are_alike) table.only.reset();
  return table;
}

std::vector<Move> run_compensated(RequestedJob& job, const std::string& program, const ToolTable& tools) {
  std::vector<Move> moves;
  bool is_fed = false;
  const auto feed = [&](std::string& text) { return !std::exchange(is_fed, true) && !(text = program).empty(); };
  const RunTotals totals =
      run_whole_program(feed, job.profile, tools, job.request.limits, [&](const Move& move) { moves.push_back(move); });
  const Place file{job.design.sources.back().string()};
  constexpr const char* advice = "try a slightly smaller tool, or the compensation wear or computer";
  for (const Note& problem : totals.problems.listed()) {
    if (problem.kind != NoteKind::gouge && problem.kind != NoteKind::modal_group) continue;
    const auto near = std::ranges::find_if(moves, [&](const Move& move) { return move.line + 1 >= problem.line; });
    throw CompensationFailure(
        file, fmt::format("{} could not compensate the cut near {} ({}); {}", job.profile.name,
                          point_text(near != moves.end() ? near->to.xy() : Vec2{}),
                          problem.kind == NoteKind::gouge ? "a corner, an arc or a lead there is too small for the tool"
                                                          : "a block there cannot run under G41 or G42",
                          advice));
  }
  const Comparison found = simulate_stock(cutting_moves(moves, job), target_of(job)).comparison;
  if (found.gouge.fails())
    throw CompensationFailure(
        file, fmt::format("the compensation of {} would gouge the part by {} mm near {}; {}", job.profile.name,
                          plain_number(found.gouge.distance), point_text(found.gouge.near), advice));
  if (found.missed.fails())
    job.design.notes.warn(NoteKind::unreached,
                          fmt::format("under G41 or G42 the tool leaves {} mm near {}; {}",
                                      plain_number(found.missed.distance), point_text(found.missed.near), advice),
                          found.missed.near);
  return moves;
}

}  // namespace arcpost
