#include <set>

#include "support/drawings.hpp"

namespace arcpost::test {

namespace {

const std::string rough_keys = "name='rough'\ntool_number=1\ntool_diameter=10\nstock_to_leave=0.5\nstep_down=2\n";
const std::string finish_keys = "name='finish'\ntool_number=2\ntool_diameter=6\n";

std::string plate_with(const std::string& keys) { return rectangle({0, 0}, {80, 50}, keys); }

/// The heights of the level cuts that run this far from the plate's lower edge, in their order.
std::vector<double> levels_at(const std::string& program, double distance) {
  std::vector<double> levels;
  for (const Motion& cut : cuts_in(program)) {
    if (cut.from.y == -distance && cut.to.y == -distance && std::ranges::count(levels, cut.to.z) == 0)
      levels.push_back(cut.to.z);
  }
  return levels;
}

std::set<double> cutting_heights(const std::string& program) {
  std::set<double> heights;
  for (const Motion& cut : cuts_in(program)) {
    if (cut.from.z == cut.to.z) heights.insert(cut.to.z);
  }
  return heights;
}

std::string from_operation(const std::string& program, const std::string& name) {
  return "G0 Z5\n" + program.substr(program.find("(operation " + name));
}

}  // namespace

TEST_CASE("Roughing comes first, and leaves a skin unless the part is held", "[operations]") {
  const bool is_listed_first = GENERATE(true, false);
  const std::string design = is_listed_first ? plate_with(rough_keys) + plate_with(finish_keys)
                                             : plate_with(finish_keys) + plate_with(rough_keys);
  const Trial trial("a.toml", design, "side=outside depth=6 order=auto");
  const Result result = trial.converted();
  CHECK(result.warnings.empty());
  CHECK(result.output.find("T1 M6") < result.output.find("T2 M6"));
  CHECK(levels_at(result.output, 5.5) == std::vector{-2.0, -4.0, -5.7});
  CHECK(levels_at(result.output, 3) == std::vector{-6.0});
  CHECK(trial.checked(result.output).passed);
  CHECK(levels_at(trial.converted("stock_held=on").output, 5.5).back() == -6);
  CHECK(levels_at(trial.converted("stock_thickness=5.5").output, 5.5).back() == -5.2);
  CHECK(levels_at(trial.converted("stock_thickness=9").output, 5.5).back() == -6);
  CHECK(contains(trial.converted("order=file").warnings, "roughs the same wall") != is_listed_first);
}

TEST_CASE("Roughing and finishing spare the same tabs, whichever asks for them", "[operations]") {
  const auto [on_rough, on_finish] =
      GENERATE(std::pair("tabs=4", ""), std::pair("", "tabs=4"), std::pair("tabs=4", "tabs=4"));
  const Trial trial("a.toml", plate_with(rough_keys + on_rough) + plate_with(finish_keys + on_finish),
                    "side=outside depth=6");
  const Result result = trial.converted();
  CHECK(result.warnings.empty());
  CHECK(report_of(result)["tabs"] == 4);
  CHECK(levels_at(result.output, 5.5).back() == -6);
  const Result checked = trial.checked(result.output);
  CHECK(checked.passed);
  CHECK(report_of(checked)["loose_parts"] == 0);
}

TEST_CASE("A finishing cutter takes the roughing's steps where that could not go", "[operations]") {
  const auto hole = [](const std::string& keys) {
    return one_path("{type='circle', centre=[0,0], diameter=10}", keys);
  };
  const Result result = convert_text("a.toml", hole(rough_keys) + hole(finish_keys), "side=inside depth=6");
  CHECK(result.warnings.empty());
  CHECK(cutting_heights(result.output) == std::set{-2.0, -4.0, -6.0});
}

TEST_CASE("A pocket in a pocket starts at the floor round it", "[operations]") {
  const std::string outer = one_path("{type='circle', centre=[0,0], diameter=50}", "name='outer'\ndepth=8");
  const std::string inner = one_path("{type='circle', centre=[0,0], diameter=30}", "name='inner'\ndepth=10");
  const std::string settings = "operation=pocket tool_diameter=6 step_down=1";
  for (const Result& result : {convert_text("a.toml", outer + inner, settings),
                               convert_text("a.toml", inner + outer, settings + " order=auto")}) {
    CHECK(result.warnings.empty());
    const std::string own = from_operation(result.output, "pocket inner");
    CHECK(cutting_heights(own) == std::set{-9.0, -10.0});
    CHECK_HAS(own, "G00 Z-7\n");
  }
  CHECK_HAS(convert_text("a.toml", inner + outer, settings).warnings, "in whose floor it lies");
}

TEST_CASE("Holes and profiles in a pocket start at its floor", "[operations]") {
  const std::string design =
      one_path("{type='circle', centre=[10,10], diameter=4}", "name='hole'\noperation='drill'\ndepth=9\npeck=2") +
      rectangle({20, 8}, {32, 20}, "name='window'\nside='inside'\ndepth=7") +
      rectangle({0, 0}, {40, 30}, "operation='pocket'\ndepth=4");
  const Trial trial("a.toml", design, "machine=grbl tool_diameter=4 step_down=2 order=auto");
  const Result result = trial.converted();
  CHECK(result.warnings.empty());
  CHECK(report_of(result)["operations"][0]["type"] == "pocket");
  CHECK_HAS(from_operation(result.output, "drill hole"), "G0 Z-3\nG1 Z-6");
  CHECK_HAS(from_operation(result.output, "profile window"), "G0 Z-3\nG1 Z-6");
  CHECK(trial.checked(result.output).passed);
}

TEST_CASE("A start depth that nothing clears is obeyed at a plunge's feed, and warned of", "[operations]") {
  const std::string kind = GENERATE("profile", "pocket", "drill", "fill");
  const Trial trial("a.toml", one_path("{type='circle', centre=[0,0], diameter=20}"),
                    "machine=grbl tool_diameter=4 start_depth=5 depth=7 step_down=1 plunge_feed=90 operation=" + kind);
  const Result result = trial.converted();
  CHECK_HAS(result.warnings, "no earlier pocket clears");
  const std::vector<Motion> motions = motions_in(result.output);
  const Motion first = *std::ranges::find(motions, false, &Motion::rapid);
  CHECK(first.from.z == 1);
  CHECK(first.to.z <= -5);
  CHECK(first.to.z >= -6);
  CHECK(first.feed == 90);
  CHECK(trial.checked(result.output).passed);
  CHECK_HAS(error_of([&] { return trial.converted("depth=4"); }), "leaves nothing to cut");
}

TEST_CASE("A rest cutter takes the walls and the floor that the larger one left", "[operations]") {
  const auto pockets = [](const std::string& large) {
    return rectangle({0, 0}, {40, 30}, "tool_number=1\ntool_diameter=10\n" + large) +
           rectangle({0, 0}, {40, 30}, "name='rest'\ntool_number=2\ntool_diameter=3\nprevious_diameter=10\ndepth=3");
  };
  const auto rest_of = [&](const std::string& large) {
    const Result result = convert_text("a.toml", pockets(large), "operation=pocket");

    std::vector<Motion> cuts = cuts_in(from_operation(result.output, "pocket rest"));
    std::erase_if(cuts, [](const Motion& cut) { return cut.from.z != -3; });
    return cuts;
  };
  const std::vector<Motion> corners = rest_of("depth=3");
  CHECK(distance_to_cuts(corners, {1.5, 1.5}) < 0.01);
  CHECK(distance_to_cuts(corners, {20, 1.5}) > 5);
  const std::vector<Motion> walls = rest_of("depth=3\nstock_to_leave=0.5");
  CHECK(distance_to_cuts(walls, {20, 1.5}) < 0.01);
  CHECK(distance_to_cuts(walls, {20, 15}) > 13);
  CHECK(distance_to_cuts(rest_of("depth=2.5"), {20, 15}) < 1.5);
}

TEST_CASE("A rest cutter clears a slot of just its own width", "[operations]") {
  const auto keyhole = [](const std::string& keys) {
    return one_path(
        "{type='line', to=[30,0]}, {type='line', to=[30,13.5]}, {type='line', to=[50,13.5]}, {type='line', "
        "to=[50,16.5]}, {type='line', to=[30,16.5]}, {type='line', to=[30,30]}, {type='line', to=[0,30]}",
        "start=[0,0]\nclosed=true\n" + keys);
  };
  const Result result =
      convert_text("a.toml", keyhole("tool_diameter=10") + keyhole("tool_diameter=3"), "operation=pocket depth=2");
  CHECK(distance_to_cuts(cuts_in(result.output), {48, 15}) < 0.01);
}

}  // namespace arcpost::test
