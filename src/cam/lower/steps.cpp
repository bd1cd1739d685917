#include "cam/job/cut_settings.hpp"

#include <map>

#include "base/error.hpp"
#include "base/text.hpp"
#include "cam/lower/tools.hpp"

namespace arcpost {
namespace {

class Resolver {
 public:
  Resolver(Settings settings, const MachineFacts& facts, Notes& notes)
      : given_(std::move(settings)), facts_(facts), notes_(notes) {}

  CutSettings resolve() {
    cut_.fit.tolerance = assumed("tolerance", default_tolerance, "the tolerance is {} mm");
    cut_.fit.by_biarcs = given_.is("method", "biarc");
    cut_.fit.lines_only = given_.is("arcs", "off");
    if (const std::optional<double> effort = given_.number("effort")) cut_.fit.effort = static_cast<int>(*effort);
    if (given_.has("corner_angle")) cut_.fit.corner_angle = radians(number("corner_angle"));
    if (given_.has("max_kink")) cut_.fit.max_kink = radians(number("max_kink"));
    cut_.operation = static_cast<Operation>(given_.choice("operation").value_or(0));
    resolve_speeds();
    facts_.moves_z ? resolve_depth() : resolve_passes();
    resolve_side();
    resolve_compensation();
    if (cut_.operation == Operation::profile) resolve_tabs();
    resolve_operation();
    resolve_cutter();
    resolve_torch();
    return cut_;
  }

 private:
  [[nodiscard]] double number(std::string_view name, double fallback = 0) const {
    return given_.number(name).value_or(fallback);
  }

  double assumed(std::string_view name, double fallback, std::string_view message) {
    if (!given_.has(name))
      notes_.assume(
          name, fmt::format("{} (--{})", fmt::format(fmt::runtime(message), plain_number(fallback)), flag_name(name)));
    return number(name, fallback);
  }

  void refuse_both(std::string_view first, std::string_view second) const {
    if (given_.has(first) && given_.has(second))
      fail_at(given_.place(second), "`{}` and `{}` say the same thing in two ways; keep one", first, second);
  }

  void ignore(std::initializer_list<std::string_view> names, std::string_view instead) {
    for (const std::string_view name : names) {
      if (given_.has(name))
        notes_.warn(NoteKind::setting, fmt::format("`{}` means nothing to a {}, and is left out{}", name,
                                                   head_names.at(static_cast<std::size_t>(facts_.tool)), instead));
    }
  }

  void resolve_speeds() {
    cut_.torch.has_table_feed = facts_.has_table && !given_.has("feed");
    cut_.speeds.feed = cut_.torch.has_table_feed ? usual_table_feed : assumed("feed", 600, "the feed is {} mm/min");
    cut_.speeds.edge_feed = given_.is("edge_feed", "on");
    cut_.speeds.max_centripetal = number("max_centripetal");
    if (facts_.tool == Head::spindle) cut_.speeds.speed = assumed("spindle", 10000, "the spindle turns at {} rpm");
    if (facts_.tool == Head::laser)
      cut_.speeds.speed = facts_.full_power * assumed("power", 50, "the laser's power is {}%") / 100;
    if (facts_.tool != Head::spindle) ignore({"spindle"}, facts_.tool == Head::laser ? "; use `power`" : "");
    if (facts_.tool != Head::laser) ignore({"power"}, "; for a laser, choose a laser's machine or give --tool laser");
  }

  void resolve_passes() {
    // With a depth, the steps were meant for a cutter, and would drive a nozzle into the sheet.
    const bool sinks = facts_.tool == Head::laser && number("passes") > 1 && !given_.has("depth");
    if (sinks && given_.has("step_down")) {
      cut_.depths.focus_step = number("step_down");
      notes_.assume("step_down", "the laser is in focus on the surface at Z0, and sinks from there");
    } else {
      ignore({"depth", "step_down"}, "; use `passes`");
    }
    cut_.depths.levels.assign(static_cast<std::size_t>(number("passes", 1)), 0);
    cut_.speeds.plunge_feed = cut_.speeds.feed;
  }

  void resolve_depth() {
    cut_.speeds.plunge_feed = assumed("plunge_feed", std::ceil(cut_.speeds.feed / 3), "the tool plunges at {} mm/min");
    cut_.depths.safe_z = assumed("safe_z", 5, "it travels at Z{} mm");
    constexpr double least_clearance = 0.01;  // less may print as Z0
    if (cut_.depths.safe_z < least_clearance)
      fail_at(
          given_.place("safe_z"),
          "`safe_z` is {} mm, so the tool would travel through the work; give a height above the surface, which is Z0",
          plain_number(cut_.depths.safe_z));
    const double depth = assumed("depth", 0, "no depth is given, so it traces at Z{}");
    if (depth == 0 && given_.has("step_down"))
      fail_at(given_.place("step_down"), "`step_down` needs a `depth` to step down to; add one");
    const double passes = number("passes", 1);
    const double step = std::min(number("step_down", infinity), depth / passes);
    const double count = depth > 0 ? std::ceil(depth / step - 1e-6) : passes;
    constexpr double most_passes = 1e5;
    if (count > most_passes)
      fail_at(given_.place("step_down"), "this makes {:.0f} passes; give a larger `step_down`", count);
    for (int pass = 1; pass <= count; ++pass) cut_.depths.levels.push_back(pass == count ? -depth : -pass * step);
    if (given_.has("passes") && count > passes)
      notes_.warn(NoteKind::setting,
                  fmt::format("`step_down` takes {} passes, which is more than `passes` asks for", count));
    if (depth > 0 && count == 1 && !given_.has("step_down") && cut_.operation != Operation::drill)
      notes_.assume("step_down", "the whole depth is cut in one pass (--step-down)");
    cut_.depths.entry_is_assumed = !given_.has("entry");
    const Entry usual = cut_.operation == Operation::pocket ? Entry::helix : Entry::plunge;
    const bool may_slope = depth > 0 && (cut_.operation == Operation::profile || cut_.operation == Operation::pocket);
    cut_.depths.entry =
        may_slope ? static_cast<Entry>(given_.choice("entry").value_or(static_cast<int>(usual))) : Entry::plunge;
    const double peck = number("peck", number("step_down", infinity));
    cut_.drilling = {-depth, peck < depth ? peck : 0, number("dwell")};
    if (depth / peck > most_passes) fail_at(given_.place("peck"), "this makes too many pecks; give a larger `peck`");
    if (cut_.depths.entry != Entry::plunge)
      cut_.depths.ramp_slope = std::tan(radians(assumed("ramp_angle", 5, "it goes down at up to {}°")));
  }

  void resolve_side() {
    refuse_both("tool_diameter", "kerf");
    cut_.radius = std::max(0.0, number("tool_diameter", number("kerf"))) / 2;
    if (cut_.operation == Operation::drill || cut_.operation == Operation::fill) return;
    if (cut_.operation == Operation::profile) choose_side();
    resolve_wall();
  }

  void choose_side() {
    // A kerf is given only to make up for it.
    const bool is_implied = !given_.has("side") && number("kerf") != 0;
    cut_.profile.side = is_implied ? Side::automatic : static_cast<Side>(given_.choice("side").value_or(0));
    if (!given_.has("side") && cut_.radius > 0)
      notes_.assume("side", is_implied ? "outlines are cut outside and holes inside (--side)"
                                       : "the tool's centre runs on the line, so parts come out small (--side auto)");
    if (cut_.profile.side != Side::on && cut_.radius == 0 && number("kerf") == 0)
      fail_at(given_.place("side"), "`side` needs the tool's width; add `tool_diameter` or `kerf`");
  }

  [[nodiscard]] bool has_a_wall() const { return cut_.profile.side != Side::on || cut_.operation == Operation::pocket; }

  void resolve_wall() {
    if (const std::optional<std::size_t> direction = given_.choice("direction"))
      cut_.profile.direction = static_cast<Direction>(*direction);
    if (!cut_.profile.direction && facts_.tool == Head::spindle && has_a_wall() && cut_.profile.side != Side::left &&
        cut_.profile.side != Side::right)
      notes_.assume("direction", "it climb mills (--direction)");
    cut_.profile.stock = number("stock_to_leave");
    cut_.profile.finish_pass = given_.is("finish_pass", "on");
    if (!has_a_wall() && (cut_.profile.stock != 0 || cut_.profile.finish_pass)) {
      fail_at(given_.place(cut_.profile.stock != 0 ? "stock_to_leave" : "finish_pass"),
              "a cut on the line has no stock to leave or finish; set `side`, or leave this out");
    }
    // A negative kerf is a tool of no width that takes that much more off.
    if (cut_.profile.side != Side::on) cut_.profile.stock += std::min(0.0, number("kerf")) / 2;
    if (cut_.profile.finish_pass && (cut_.profile.stock < 0 || cut_.radius == 0))
      fail_at(given_.place("finish_pass"),
              "a negative stock or kerf leaves nothing to finish; leave `finish_pass` out");
    cut_.profile.band = static_cast<Band>(given_.choice("band").value_or(0));
    if (has_a_wall() && cut_.profile.band > Band::waste)
      fail_at(given_.place("band"), "beside a wall, the `band` can only be both or waste");
    if (has_a_wall()) cut_.profile.relief = static_cast<Relief>(given_.choice("relief").value_or(0));
    cut_.profile.overcut = given_.number("overcut");
    if (facts_.tool == Head::knife) {
      cut_.profile.overcut = assumed("overcut", 1, "closed cuts run on by {} mm");
      assumed("blade_offset", usual_blade_offset, "the blade's tip trails its axis by {} mm");
    } else {
      ignore({"blade_offset", "align_blade"}, "; for a drag knife, give --tool knife");
    }
    cut_.profile.leads.in = number("lead_in");
    cut_.profile.leads.out = number("lead_out");
  }

  void resolve_operation() {
    const Place place = given_.place("operation");
    if (cut_.operation == Operation::fill) return resolve_fill();
    if (cut_.operation == Operation::profile) return;
    if (cut_.operation == Operation::drill && !facts_.moves_z)
      fail_at(place, "only a tool that moves in Z can drill; cut the holes as profiles");
    if (cut_.operation == Operation::drill) return;
    if (facts_.tool != Head::spindle) fail_at(place, "only a spindle cuts pockets; use the operation fill");
    if (cut_.radius == 0) fail_at(place, "a pocket needs the tool's width; add `tool_diameter`");
    if (cut_.radius + cut_.profile.stock <= 0 || (cut_.profile.finish_pass && cut_.profile.stock > cut_.radius))
      fail_at(given_.place("stock_to_leave"), "a pocket's stock must be under the tool's radius here; give less");
    constexpr double usual_share = 0.4;
    const double diameter = 2 * cut_.radius;
    cut_.clearing.stepover = given_.share("stepover")
                                 ? number("stepover") * diameter
                                 : assumed("stepover", usual_share * diameter, "a pocket's rings are {} mm apart");
    if (cut_.clearing.stepover > diameter + same_point)
      fail_at(given_.place("stepover"),
              "a `stepover` of {} mm is wider than the tool, and would leave walls; give at most {} mm",
              plain_number(cut_.clearing.stepover), plain_number(diameter));
    cut_.clearing.previous_radius = number("previous_diameter") / 2;
    if (cut_.clearing.previous_radius > 0 && cut_.clearing.previous_radius <= cut_.radius)
      fail_at(given_.place("previous_diameter"),
              "`previous_diameter` is no larger than this tool, which would have nothing to clear; give the larger "
              "cutter's");
  }

  void resolve_fill() {
    if (facts_.tool == Head::torch || facts_.tool == Head::knife)
      fail_at(given_.place("operation"), "a torch or a knife cannot fill; cut the outlines as profiles");
    if (facts_.tool == Head::spindle && cut_.radius > 0)
      notes_.warn(NoteKind::setting,
                  fmt::format("a fill takes the tool's centre to the edge, so the cutter cuts {} mm past it; to keep "
                              "the edge, use the operation pocket",
                              plain_number(cut_.radius)));
    Clearing& fill = cut_.clearing;
    if (given_.share("stepover") && cut_.radius == 0)
      fail_at(given_.place("stepover"),
              "a share needs the tool's width; add `kerf` or `tool_diameter`, or give a length");
    const double usual = cut_.radius > 0 ? 2 * cut_.radius : (facts_.tool == Head::laser ? 0.1 : 0.5);
    fill.stepover = given_.share("stepover") ? number("stepover") * 2 * cut_.radius
                                             : assumed("stepover", usual, "a fill's lines are {} mm apart");
    fill.angle = radians(number("fill_angle"));
    fill.crosses = given_.is("fill_cross", "on");
    if (facts_.tool != Head::laser) return ignore({"overscan"}, "");
    if (facts_.has_inline_power) {
      constexpr double longest_assumed = 5;  // mm: more might run into the frame unawares
      const double speed = cut_.speeds.feed / 60;
      const double run_up = std::ceil(10 * speed * speed / (2 * facts_.acceleration)) / 10;
      fill.overscan = assumed("overscan", std::min(longest_assumed, run_up), "a fill runs on, dark, by {} mm");
    } else if (number("overscan") > 0) {
      notes_.warn(NoteKind::setting, "this machine stops to switch its laser, so `overscan` is left out");
    }
  }

  void resolve_compensation() {
    Profiling& profile = cut_.profile;
    // A pocket's rings go to and fro, so only its finishing pass can run under it.
    if (!has_a_wall() || (cut_.operation == Operation::pocket && !profile.finish_pass)) return;
    profile.compensation = static_cast<Compensation>(given_.choice("compensation").value_or(0));
    if (profile.compensation == Compensation::computer) return;
    const Place place = given_.place("compensation");
    if (profile.relief != Relief::none)
      fail_at(place, "a `relief` goes into its corner and back, which G41 and G42 cannot; leave one of them out");
    if (is_passive(facts_.tool))
      fail_at(place, "a pen or a knife has no radius to compensate; leave `compensation` out");
    if (cut_.runs_within() || (profile.compensation == Compensation::control && profile.stock < 0))
      fail_at(place,
              "this negative stock or kerf cannot go with that `compensation`; leave it out, and enter a smaller "
              "tool at the machine instead");
    // They keep the moves that start and end it in the waste. A ramp does that by itself.
    if (!given_.has("lead_in") && !given_.has("lead_out") && cut_.depths.entry == Entry::plunge)
      profile.leads = {cut_.radius, cut_.radius, true};
  }

  void resolve_torch() {
    if (facts_.tool != Head::torch)
      return ignore({"pierce_height", "cut_height", "touch_off", "small_hole", "small_hole_feed", "material"}, "");
    resolve_small_holes();
    Torch& torch = cut_.torch;
    if (!given_.has("pierce_height") && !given_.has("cut_height") && !given_.is("touch_off", "on")) return;
    if (facts_.has_table)
      return notes_.warn(NoteKind::setting,
                         "this machine finds the sheet itself, and takes its heights from its material table, so "
                         "`pierce_height`, `cut_height` and `touch_off` are left out");
    torch.touches_off = given_.is("touch_off", "on");
    if (torch.touches_off && !facts_.can_touch_off)
      fail_at(given_.place("touch_off"), "this machine's profile cannot probe; add `touch_off` to its [torch]");
    if (torch.touches_off) assumed("switch_travel", 0, "the float switch trips after {} mm");
    torch.cut_height = assumed("cut_height", std::min(usual_cut_height, number("pierce_height", infinity)),
                               "the torch cuts at Z{} mm");
    torch.pierce_height =
        assumed("pierce_height", std::max(usual_pierce_height, torch.cut_height), "the torch pierces at Z{} mm");
    const double highest = std::max(torch.pierce_height, torch.cut_height);
    constexpr double over_a_tipped_part = 15;
    cut_.depths.safe_z = assumed("safe_z", std::ceil(highest) + over_a_tipped_part, "it travels at Z{} mm");
    if (cut_.depths.safe_z < highest)
      fail_at(given_.place("safe_z"), "`safe_z` is under the height at which the torch pierces or cuts; raise it");
    cut_.speeds.plunge_feed = assumed("plunge_feed", 600, "the torch goes down at {} mm/min");
  }

  void resolve_small_holes() {
    // The figures of LinuxCNC's plasma manual.
    constexpr double usual_size = 32;
    constexpr double usual_share = 0.6;
    // No torch cuts as slowly as this, so such a number is a percentage without its sign.
    constexpr double slowest_feed = 100;
    const double asked = number("small_hole_feed", 100 * usual_share);
    const double share = given_.share("small_hole_feed").value_or(asked <= slowest_feed ? asked / 100 : 0);
    Torch::SmallHoles& holes = cut_.torch.small_holes;
    holes = {number("small_hole", usual_size), share > 0 ? share * cut_.speeds.feed : asked};
    if (share > 0 && facts_.slows_small_holes)
      holes = {holes.largest, cut_.speeds.feed, share, cut_.torch.has_table_feed};
  }

  void resolve_cutter() {
    cut_.coolant = static_cast<Coolant>(given_.choice("coolant").value_or(0));
    const bool is_a_beam = facts_.tool == Head::laser || facts_.tool == Head::torch;
    if (is_a_beam) ignore({"tool_number", "tool_name"}, "");
    cut_.cutter = std::make_shared<const Tool>(is_a_beam ? Tool{}
                                                         : Tool{static_cast<int>(number("tool_number")),
                                                                given_.text("tool_name").value_or(""),
                                                                facts_.tool == Head::spindle ? 2 * cut_.radius : 0});
  }

  void resolve_tabs() {
    refuse_both("tabs", "tab_spacing");
    refuse_both("tabs", "tabs_at");
    refuse_both("tab_spacing", "tabs_at");
    cut_.profile.tabs.points = given_.points("tabs_at");
    cut_.profile.tabs.count = static_cast<int>(number("tabs"));
    cut_.profile.tabs.spacing = number("tab_spacing");
    if (!cut_.profile.tabs.any()) {
      if (!given_.has("tabs") && (given_.has("tab_width") || given_.has("tab_height")))
        notes_.warn(NoteKind::setting,
                    "tabs have a size but no number, so there are none; add `tabs` or `tab_spacing`");
      return;
    }
    cut_.profile.tabs.width = assumed("tab_width", facts_.moves_z ? 5 : 0.5, "tabs are {} mm wide");
    if (cut_.profile.tabs.spacing > 0 && cut_.profile.tabs.spacing <= cut_.profile.tabs.width + 2 * cut_.radius)
      fail_at(given_.place("tab_spacing"),
              "tabs this close leave nothing between them to cut; give a larger `tab_spacing`");
    if (!facts_.moves_z) return;
    const double depth = -cut_.depths.bottom();
    if (depth == 0)
      fail_at(given_.place(cut_.profile.tabs.count > 0 ? "tabs" : "tab_spacing"),
              "tabs need a `depth` to rise from; add one");
    const double height = assumed("tab_height", depth / 3, "tabs are {} mm high");
    if (height > depth)
      fail_at(given_.place("tab_height"), "a tab {} mm high is higher than the cut is deep ({} mm); lower it",
              plain_number(height), plain_number(depth));
    cut_.profile.tabs.top = height - depth;
  }

  Settings given_;
  const MachineFacts& facts_;
  Notes& notes_;
  CutSettings cut_;
};

}  // namespace

Setup CutSettings::setup() const {
  return {.speed = speeds.speed,
          .feed = speeds.feed,
          .plunge_feed = speeds.plunge_feed,
          .diameter = 2 * radius,
          .safe_z = depths.safe_z,
          .depth = -depths.bottom(),
          .coolant = coolant,
          .compensation = profile.compensation,
          .pierce_height = torch.pierce_height,
          .cut_height = torch.cut_height,
          .touches_off = torch.touches_off,
          .has_table_feed = torch.has_table_feed,
          .tolerance = fit.tolerance,
          .lines_only = fit.lines_only,
          .cutter = cutter};
}

std::string_view clashing_setting(const CutSettings& a, const CutSettings& b) {
  const Tabs& tabs = a.profile.tabs;
  const Tabs& others = b.profile.tabs;
  const auto turning = [](const CutSettings& cut) { return cut.profile.direction.value_or(Direction::climb); };
  const std::initializer_list<std::pair<bool, std::string_view>> differences{
      {a.radius != b.radius, "tool_diameter"},
      {a.cutter != b.cutter, "tool_number` or `tool_name"},
      {a.coolant != b.coolant, "coolant"},
      {a.profile.compensation != b.profile.compensation, "compensation"},
      {a.depths.focus_step != b.depths.focus_step, "step_down"},
      {a.torch.pierce_height != b.torch.pierce_height || a.torch.cut_height != b.torch.cut_height,
       "pierce_height` or `cut_height"},
      {a.speeds.feed != b.speeds.feed, "feed"},
      {a.speeds.plunge_feed != b.speeds.plunge_feed, "plunge_feed"},
      {a.speeds.speed != b.speeds.speed, "spindle` or `power"},
      {a.speeds.edge_feed != b.speeds.edge_feed, "edge_feed"},
      {a.speeds.max_centripetal != b.speeds.max_centripetal, "max_centripetal"},
      {a.depths.levels != b.depths.levels, "step_down` or `passes"},
      {a.depths.entry != b.depths.entry, "entry"},
      {a.depths.ramp_slope != b.depths.ramp_slope, "ramp_angle"},
      {turning(a) != turning(b), "direction"},
      {a.profile.finish_pass != b.profile.finish_pass, "finish_pass"},
      {tabs.count != others.count || tabs.spacing != others.spacing || tabs.points != others.points, "tabs"},
      {a.clearing.stepover != b.clearing.stepover, "stepover"},
      {tabs.width != others.width, "tab_width"},
      {tabs.top != others.top, "tab_height"},
      {a.fit.lines_only != b.fit.lines_only, "arcs"}};
  for (const auto& [differs, name] : differences) {
    if (differs) return name;
  }
  return {};
}

PathSettings resolve_settings(const Design& design, const Settings& flags, const Settings& defaults,
                              const MachineFacts& facts, Notes& notes) {
  std::map<const Settings*, std::shared_ptr<CutSettings>> known;
  std::vector<ToolUse> uses;
  PathSettings result;
  for (const Path& path : design.paths) {
    std::shared_ptr<CutSettings>& resolved = known[path.settings.get()];
    if (!resolved) {
      resolved = std::make_shared<CutSettings>(
          Resolver(flags.over(path.settings ? path.settings->over(defaults) : defaults), facts, notes).resolve());
      uses.push_back({&resolved->cutter, &path});
    }
    result.push_back(resolved);
  }
  identify_tools(uses, notes);
  return result;
}

}  // namespace arcpost
