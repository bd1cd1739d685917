#include <regex>

#include "base/text.hpp"
#include "support/drawings.hpp"

namespace arcpost::test {
namespace {

std::string disc(Vec2 centre, double diameter, const std::string& keys) {
  return one_path(fmt::format("{{type='circle', centre=[{},{}], diameter={}}}", centre.x, centre.y, diameter), keys);
}

/// The numbers of the tools that a program calls, in its order.
std::string calls_in(const std::string& program) {
  std::string calls;
  const std::regex call("\nT([0-9]+) M6");
  for (std::sregex_iterator match(program.begin(), program.end(), call); match != std::sregex_iterator(); ++match)
    calls += (*match)[1].str() + " ";
  return calls;
}

std::string two_cutters() {
  return disc({0, 0}, 20, "tool_diameter=6\nside='inside'") + disc({0, 0}, 50, "tool_diameter=3\nside='outside'");
}

}  // namespace

TEST_CASE("Two cutters get a change, or a pause", "[operations]") {
  const Trial trial("two.toml", two_cutters(), "depth=3");
  const Result changed = trial.converted();
  CHECK(calls_in(changed.output) == "1 2 ");
  CHECK_HAS(changed.warnings, "tool 1 - 6 mm; tool 2 - 3 mm. Load them so");
  CHECK(report_of(changed)["tool_changes"] == 1);
  const Result paused = trial.converted("machine=grbl change_z=40");
  CHECK_HAS(paused.output, "G0 Z40\nM5\n(tool 2 - 3 mm)\n(MSG, Change to tool 2)\nM0\nG0 Z5\nM3 S10000\n");
  CHECK_HAS(paused.warnings, "same length");
  CHECK(trial.checked(paused.output, "machine=grbl").passed);
  CHECK_HAS(trial.checked(replace_all(paused.output, "M0\n", ""), "machine=grbl").warnings,
            "needs another tool than the last");
}

TEST_CASE("A tool's length and the offset are called as Haas advises, and never without a tool", "[operations]") {
  const Trial trial("one.toml", disc({10, 10}, 10, ""), "machine=haas depth=1");
  const Result called = trial.converted("tool_number=12 work_offset=g55 coolant=air");
  CHECK_HAS(called.output,
            "G53 G00 Z0.\n(TOOL 12)\nT12 M06\nG55\nM3 S10000\nG00 X15. Y10.\nG00 G43 H12 Z5.\nM83\nG00 Z1.\n");
  CHECK_HAS(called.output, "G00 Z5.\nM84\nM5\nG53 G00 Z0.\nM30\n");
  CHECK_HAS(called.output, "(SETTING 9 MUST BE MM)");
  CHECK(called.warnings.empty());
  CHECK_HAS(trial.converted("tool=knife tool_number=4").output, "T4 M06\n");
  CHECK_HAS(trial.converted("tool_number=12").warnings, "so the program calls G54");
  for (const std::string machine : {"fanuc", "haas", "sinumerik", "heidenhain"}) {
    const Result kept = trial.converted("machine=" + machine);
    CHECK_HAS(upper_case(kept.output), "NO TOOL OR WORK OFFSET IS CALLED");
    CHECK_HAS(kept.warnings, "calls no tool and no work offset");
    CHECK(!std::regex_search(kept.output, std::regex("G43|G5[3-9]|G28|M0?6|CALL [0-9]")));
  }
  CHECK_HAS(error_of([&] { return trial.converted("machine=marlin work_offset=G55"); }), "no work offset G55");
  CHECK_HAS(trial.converted("coolant=mist").warnings, "no code for mist");
}

TEST_CASE("Work is grouped by tool, and a part is still freed last", "[operations]") {
  Random random(15);
  for (unsigned i = 0; i < cases(20); ++i) {
    std::vector<std::string> paths;
    for (int part = 0; part < 6; ++part) {
      const Vec2 centre{60.0 * part, random.between(0, 100)};
      paths.push_back(disc(centre, random.between(40, 50), "tool_number=1\ntool_diameter=6"));
      if (part % 2 == 1) paths.push_back(disc(centre + Vec2{8, 0}, 8, "tool_number=2\ntool_diameter=3"));
      if (part % 3 == 1) paths.push_back(disc(centre - Vec2{8, 0}, 4, "tool_number=3\nside='on'\ndepth=0.2"));
    }
    for (std::size_t k = 1; k < paths.size(); ++k) std::swap(paths[k], paths[random.below(static_cast<int>(k) + 1)]);
    const Trial trial("sheet.toml", "[job]\ndepth=3\nside='auto'\norder='auto'\n" + join(paths, ""), "");
    const std::string program = trial.converted().output;
    CHECK(calls_in(program) == "3 2 1 ");
    CHECK(trial.checked(program).passed);
  }
}

TEST_CASE("What a path leaves unsaid of its tool is filled in only where one tool fits", "[operations]") {
  const auto converted = [](const std::vector<std::string>& keys) {
    std::string design;
    for (const std::string& own : keys) design += disc({static_cast<double>(design.size()), 0}, 20, own);
    return convert_text("tools.toml", design);
  };
  CHECK(calls_in(converted({"tool_diameter='1/8in'", "", "tool_diameter=3.175"}).output).empty());
  CHECK(calls_in(converted({"tool_diameter=3", "tool_diameter=6\ntool_number=1", "tool_diameter=6"}).output) == "2 1 ");
  CHECK(calls_in(converted({"tool_name='V'", "tool_name='ball'", "tool_name='V'"}).output) == "1 2 1 ");
  CHECK_HAS(converted({"tool_number=5", ""}).warnings, "names no tool, and is cut with tool 5");
  CHECK_HAS(converted({"tool_diameter=3", "tool_diameter=6", ""}).warnings, "could mean any of 2 tools");
  CHECK_HAS(error_of([&] {
              converted({"tool_diameter=3\ntool_number=4", "tool_diameter=6\ntool_number=4"});
            }),
            "tool 4 is 6 mm wide for");
  CHECK_HAS(converted({"tool_name='a) M30 (MSG, b'\ntool_number=1"}).output, "(tool 1 - a M30 MSG b)\n");
  CHECK(!contains(convert_text("beam.toml", two_cutters(), "machine=grbl-laser").output, "M0"));
}

TEST_CASE("A job is split into a whole program for each tool", "[operations]") {
  const Trial trial("two.toml", two_cutters(), "depth=3 machine=haas");
  const Result split = trial.converted("split_tools=on");
  REQUIRE(split.programs.size() == 2);
  CHECK(split.output.empty());
  CHECK(split.programs[1].suffix == "-2-T2");
  CHECK_HAS(split.programs[1].text, "O01001\n");
  for (const ToolProgram& program : split.programs) CHECK(check_text(program.text, with("machine=haas")).passed);
  CHECK(run_lengths(split.programs[0].text) == std::vector{44.0});
  CHECK(run_lengths(split.programs[1].text) == std::vector{166.5});
}

TEST_CASE("A change by hand with no room for it is warned of", "[operations]") {
  CHECK_HAS(convert_text("a.toml", two_cutters(), "machine=grbl").warnings, "`change_z`");
  CHECK(!contains(convert_text("a.toml", two_cutters(), "machine=grbl change_z=40").warnings, "change_z"));
  CHECK(!contains(convert_text("a.toml", two_cutters(), "machine=linuxcnc").warnings, "change_z"));
}

}  // namespace arcpost::test
