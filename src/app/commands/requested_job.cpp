#include "app/commands/requested_job.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "base/error.hpp"
#include "base/text.hpp"
#include "engine/fit/fit.hpp"
#include "post/own_lines.hpp"

namespace arcpost {

Job::Job(Design read, const Request& asked)
    : request(asked),
      design(std::move(read)),
      profile(request.machine(request.flags.over(design.job), design.notes)),
      extent(bounds(design)) {
  const Settings defaults = design.job.over(profile.job);
  settings = request.flags.over(defaults);
  by_path = resolve_settings(design, request.flags, defaults, machine_facts(), design.notes);
  for (std::size_t i = 0; i < by_path.size(); ++i) {
    finest_tolerance = std::min(finest_tolerance, by_path[i]->fit.tolerance);
    const Side side = by_path[i]->profile.side;
    Path& path = design.paths[i];
    const bool needs_an_inside =
        by_path[i]->is_an_area() || (side != Side::on && side != Side::left && side != Side::right);
    if (!needs_an_inside || !is_closed_by_fill(path)) continue;
    append_line(path.pieces, path.pieces.back().end(), path.pieces.front().start());
    path.closed = true;
  }
}

const Parts& Job::parts() {
  if (parts_) return *parts_;
  std::vector<PathRule> rules;
  double size = 0;
  for (std::size_t i = 0; i < by_path.size(); ++i) {
    rules.push_back({by_path[i]->profile.side, by_path[i]->fit.tolerance});
    if (rules.back().side != Side::on) size += estimate_arcs(design.paths[i].pieces, rules.back().tolerance);
  }
  request.limits.check(Limit::blocks, size);
  return parts_.emplace(find_parts(design.paths, rules));
}

const std::vector<Area>& Job::areas() {
  if (areas_) return *areas_;
  // Paths that are cut alike make one area, so that one inside another is an island.
  using Likeness = std::tuple<Operation, const Tool*, double, double, double, double, double, double>;
  std::map<Likeness, std::size_t> known;
  std::vector<std::vector<std::uint32_t>> groups;
  std::vector<PathRule> rules;
  double size = 0;
  for (std::uint32_t i = 0; i < by_path.size(); ++i) {
    const CutSettings& cut = *by_path[i];
    rules.push_back({Side::on, cut.fit.tolerance});
    if (!cut.is_an_area() || !design.paths[i].closed) continue;
    size += estimate_arcs(design.paths[i].pieces, cut.fit.tolerance);
    const double fills = cut.operation == Operation::fill ? 1 : 0;
    const Likeness likeness{cut.operation,
                            cut.cutter.get(),
                            cut.depths.bottom(),
                            cut.clearing.previous_radius,
                            fills * cut.speeds.speed,
                            fills * cut.speeds.feed,
                            cut.clearing.angle,
                            fills * cut.clearing.stepover};
    const auto [group, is_new] = known.try_emplace(likeness, groups.size());
    std::vector<std::uint32_t>& members = is_new ? groups.emplace_back() : groups[group->second];
    members.push_back(i);
    const CutSettings& first = *by_path[members.front()];
    const std::string_view clash =
        first.profile.stock != cut.profile.stock ? "stock_to_leave" : clashing_setting(first, cut);
    if (!clash.empty())
      design.notes.warn(NoteKind::setting,
                        fmt::format("pockets or fills of one tool and depth are cut alike, with the `{}` of {}", clash,
                                    design.paths[members.front()].title()));
    // The area takes its settings from the first, which must have the finest tolerance.
    if (cut.fit.tolerance < first.fit.tolerance) std::swap(members.front(), members.back());
  }
  request.limits.check(Limit::blocks, size);
  areas_.emplace();
  for (const std::vector<std::uint32_t>& members : groups) areas_->push_back(find_area(design.paths, members, rules));
  return *areas_;
}

void Job::begin_again(const Notes& notes, double fit_share) {
  design.notes = notes;
  areas_.reset();  // finding them gives warnings
  fit_share_ = fit_share;
}

bool Job::in_inches() {
  const bool wanted = settings.has("output_units") ? settings.is("output_units", "inch") : settings.is("units", "inch");
  if (wanted && !profile.numbers.inches)
    design.notes.warn(NoteKind::setting, fmt::format("{} has no inches, so the program is in mm", profile.name));
  if (const std::vector<std::string> bare = request.flags.without_units(); wanted && !bare.empty())
    design.notes.warn(
        NoteKind::setting,
        fmt::format(
            "a flag with no unit is in mm, even in a job in inches: {}; for inches, write as in 0.25in or 40in/min",
            join(bare, ", ")));
  return wanted && profile.numbers.inches;
}

Precision Job::precision() {
  double reach = 0;
  for (const auto& path : by_path)
    reach = std::max({reach,
                      extent.reach() + blade_offset() + path->clearing.overscan.value_or(0) + 2 * path->radius +
                          std::abs(path->profile.stock) + 2 * std::max(path->profile.leads.in, path->profile.leads.out),
                      settings.number("change_z").value_or(0), path->depths.safe_z, -path->depths.bottom()});
  double narrowest = infinity;
  for (const auto& path : by_path) narrowest = std::min(narrowest, path->fit.tolerance - path->band_shift());
  const auto where = [&] {
    const auto finest = std::find_if(by_path.begin(), by_path.end(),
                                     [&](const auto& path) { return path->fit.tolerance == finest_tolerance; });
    const Path& path = design.paths[static_cast<std::size_t>(finest - by_path.begin())];
    return (!request.flags.has("tolerance") && path.settings && path.settings->has("tolerance") ? *path.settings
                                                                                                : settings)
        .place("tolerance");
  };
  return with_place(where, [&] {
    const Precision printed =
        choose_precision(profile, in_inches(), finest_tolerance, reach, narrowest / finest_tolerance);
    return settings.is("hold", "motion") ? holding_motion(printed, profile, narrowest) : printed;
  });
}

MachineFacts Job::machine_facts() const {
  return {.tool = profile.tool.kind,
          .moves_z = profile.moves_z(),
          .full_power = profile.tool.full_power,
          .has_table = profile.tool.kind == Head::torch && !profile.torch.table_feed.empty(),
          .slows_small_holes = mentions(profile.torch.small_hole_on, "{percent}"),
          .can_touch_off = !profile.torch.touch_off.empty(),
          .has_inline_power = profile.tool.power_on_moves ||
                              (profile.tool.power_inline && mentions(profile.tool.laser_on, " S{speed}")),
          .acceleration = profile.limits.acceleration};
}

double Job::blade_offset() const {
  return profile.tool.kind == Head::knife ? settings.number("blade_offset").value_or(usual_blade_offset) : 0;
}

Travel Job::travel() const {
  const Profile::ToolCodes& tool = profile.tool;
  const double usual_delay =
      tool.kind == Head::spindle ? tool.spindle_delay : (tool.kind == Head::torch ? tool.pierce_delay : 0);
  return {.tool = tool.kind,
          .moves_z = profile.moves_z(),
          .delay = settings.number("pierce_delay").value_or(usual_delay),
          .has_changer = profile.moves_z() && !profile.change.call.empty(),
          .change_z = settings.number("change_z").value_or(0),
          .retracts = !profile.program.retract.empty(),
          .has_cycles = profile.dialect == Dialect::gcode && profile.accepts("G81") && profile.accepts("G82") &&
                        profile.accepts("G83") && profile.accepts("G98")};
}

Plan Job::plan(const Precision& precision) {
  const bool is_drawing =
      std::all_of(design.paths.begin(), design.paths.end(), [](const Path& path) { return path.from_drawing; });
  const bool has_meant_order = !is_drawing || design.sources.size() > 1;
  const FitOptions printable{.smallest_radius = precision.smallest_radius,
                             .largest_radius = precision.largest_radius,
                             .rounding = precision.step};
  const PlanOptions options{
      {printable, precision.allowance, profile.arcs.available, profile.arcs.helix, blade_offset() > 0, request.limits,
       request.options.progress, fit_share_},
      machine_facts(),
      settings.has("order") ? settings.is("order", "auto") : !has_meant_order,
      has_meant_order && !settings.has("order"),
      profile.limits.feed,
      {blade_offset(),
       settings.is("align_blade", "on") ? std::optional(extent.low - Vec2{0, blade_stroke_gap}) : std::nullopt}};
  const auto file = [&] { return Place{design.sources.back().string()}; };
  try {
    return with_place(file, [&] { return plan_toolpath(design, parts(), areas(), by_path, options, design.notes); });
  } catch (const JobError& error) {
    throw JobError(error.place().file.empty() ? file() : error.place(), error.cause());
  }
}

}  // namespace arcpost
