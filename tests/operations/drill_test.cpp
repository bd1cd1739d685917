#include "base/text.hpp"
#include "support/drawings.hpp"

namespace arcpost::test {
namespace {

/// Holes of 5 mm at two places, a point at a third, and a hole of 12 mm.
std::string drilled_plate() {
  return replace_all(
      "0 SECTION 2 ENTITIES 0 CIRCLE 10 10 20 10 40 2.5 0 CIRCLE 10 50 20 10 40 2.5 0 POINT 10 30 20 10 "
      "0 CIRCLE 10 30 20 40 40 6 0 ENDSEC 0 EOF ",
      " ", "\n");
}

std::vector<Vec3> feed_ends(const std::vector<Motion>& motions) {
  std::vector<Vec3> ends;
  for (const Motion& motion : motions) {
    if (!motion.rapid) ends.push_back(motion.to);
  }
  return ends;
}

}  // namespace

TEST_CASE("Holes are drilled by a cycle, or by plain moves", "[operations]") {
  const Trial trial("plate.dxf", drilled_plate(), "operation=drill depth=5 plunge_feed=100 tool_diameter=5");
  CHECK_HAS(trial.converted().output, "G98 G81 X10 Y10 Z-5 R1 F100\nX30 Y10\nX50 Y10\nX30 Y40\nG80\n");
  CHECK_HAS(trial.converted("peck=2 circles=5").output, "G98 G83 X10 Y10 Z-5 R1 Q2 F100\nX50 Y10\nG80\n");
  CHECK_HAS(trial.converted("dwell=0.5 machine=fanuc circles=10-13").output,
            "G98 G82 X30. Y40. Z-5. R1. P500 F100.\nG80\n");
  const std::string plain = trial.converted("machine=grbl peck=2 dwell=0.5 circles=12").output;
  CHECK_HAS(plain, "G1 Z-2 F100\nG0 Z1\nG0 Z-1.75\nG1 Z-4\nG0 Z1\nG0 Z-3.75\nG1 Z-5\nG4 P0.5\nG0 Z5\n");
  for (const std::string settings : {"", "peck=2", "machine=grbl peck=2", "machine=haas dwell=1", "machine=heidenhain"})
    CHECK(trial.checked(trial.converted(settings).output, settings).passed);
  CHECK_HAS(trial.checked(trial.converted("circles=5").output).warnings, "is missed");
  CHECK_HAS(trial.checked(trial.converted("depth=4").output).warnings, "is missed by 1 mm");
  CHECK_HAS(trial.converted("tool_diameter=6").warnings, "drawn 5 mm wide, and drilled 6 mm");
  CHECK_HAS(error_of([&] { return trial.converted("circles=7"); }), "of 5, 12 mm");
  CHECK_HAS(trial.converted("operation=profile").warnings, "1 × point; give it the operation drill");
}

TEST_CASE("LinuxCNC drills each hole of a cycle to its depth", "[rs274]") {
  const Interpreted run =
      interpret(convert_text("plate.dxf", drilled_plate(), "operation=drill depth=5 peck=4").output);
  REQUIRE(run.accepted);
  CHECK(feed_ends(run.motions) == std::vector<Vec3>{{10, 10, -3},
                                                    {10, 10, -5},
                                                    {30, 10, -3},
                                                    {30, 10, -5},
                                                    {50, 10, -3},
                                                    {50, 10, -5},
                                                    {30, 40, -3},
                                                    {30, 40, -5}});
}

TEST_CASE("The tour of many holes is short, in whatever order they are drawn", "[operations]") {
  Random random(3);
  std::vector<std::string> holes;
  for (int i = 0; i < 144; ++i) {
    holes.push_back(one_path(fmt::format("{{type='circle', centre=[{},{}], diameter=1}}", i % 12 * 10, i / 12 * 10)));
    std::swap(holes.back(), holes[random.below(i + 1)]);
  }
  CHECK(report_of(convert_text("grid.toml", join(holes, ""), "operation=drill depth=1"))["travel"] < 1.1 * 1430);
}

TEST_CASE("A hole of the cutter's size is drilled, and a slightly larger one bored", "[operations]") {
  const Trial trial("plate.dxf", drilled_plate(), "side=inside depth=3 circles=5");
  const Result drilled = trial.converted("tool_diameter=5");
  CHECK_HAS(drilled.output, "G98 G81 X10 Y10 Z-3 R1");
  CHECK(trial.checked(drilled.output, "tool_diameter=5").passed);
  CHECK(!trial.checked(replace_all(drilled.output, "X50 Y10\n", ""), "tool_diameter=5").passed);
  const std::string bored = trial.converted("tool_diameter=4").output;
  for (const Motion& motion : motions_in(bored)) {
    if (motion.to.z < std::min(0.0, motion.from.z)) CHECK(motion.sweep > 0);
  }
  CHECK(trial.checked(bored, "tool_diameter=4").passed);
}

TEST_CASE("A drill goes down at its own feed, and at a third of one that mills too", "[operations]") {
  const auto drill_feed = [](const std::string& job, const std::string& own, const std::string& more = {}) {
    const std::string hole = one_path("{type='circle', centre=[9,9], diameter=5}", "operation='drill'\n" + own);
    const std::string design = "[job]\nmachine='grbl'\ntool_diameter=5\ndepth=9\n" + job + "\n" + hole + more;
    const std::vector<Motion> motions = motions_in(convert_text("a.toml", design).output);
    return std::ranges::find(motions, false, &Motion::rapid)->feed;
  };
  const std::string outline = rectangle({0, 0}, {40, 40});
  CHECK(drill_feed("", "feed=150") == 150);
  CHECK(drill_feed("feed=150", "") == 150);
  CHECK(drill_feed("feed=900\nplunge_feed=200", "feed=150", outline) == 150);
  CHECK(drill_feed("feed=900", "", outline) == 300);
  CHECK(drill_feed("", "feed=150\nplunge_feed=80") == 80);
}

TEST_CASE("A drill that breaks its chips stays in the hole", "[operations]") {
  const Trial trial("a.toml", one_path("{type='circle', centre=[9,9], diameter=5}"),
                    "operation=drill tool_diameter=5 depth=5 peck=2 chip_break=on");
  CHECK_HAS(trial.converted().output, "G98 G73 X9 Y9 Z-5 R1 Q2");
  const std::string plain = trial.converted("machine=grbl").output;
  CHECK_HAS(plain, "G1 Z-2 F200\nG0 Z-1.75\nG1 Z-4\nG0 Z-3.75\nG1 Z-5\nG0 Z5\n");
  CHECK(trial.checked(plain, "machine=grbl").passed);
  CHECK(trial.checked(trial.converted().output).passed);
}

}  // namespace arcpost::test
