#include "base/text.hpp"
#include "support/drawings.hpp"

namespace arcpost::test {

namespace {

/// A 3 mm cutter makes a hole, and a 10 mm one the outline.
std::string hole_and_outline(bool has_numbers) {
  return "[job]\ndepth=4\nside='auto'\n" +
         one_path("{type='circle', centre=[40,25], diameter=12}",
                  std::string("tool_diameter=3\n") + (has_numbers ? "tool_number=1" : "")) +
         rectangle({0, 0}, {80, 50}, std::string("tool_diameter=10\n") + (has_numbers ? "tool_number=2" : ""));
}

std::string two_cuts(const std::string& first, const std::string& second) {
  return "G21 G90 G17 F300\n" + first + "\nM3 S9000\nG0 Z5\nX44.5 Y25\nG1 Z-4\nG3 I-4.5\nG0 Z5\n" + second +
         "\nM3\nG0 X-5 Y-5\nG1 Z-4\nY55\nX85\nY-5\nX-5\nG0 Z5\nM2\n";
}

/// Along a line from (0, 0) to (60, 0), to and fro.
std::string scored(std::initializer_list<double> levels) {
  std::string program = "G21 G90 G17 F300\nM3 S9000\nG0 Z5\nX0 Y0\n";
  int end = 0;
  for (const double level : levels) program += fmt::format("G1 Z{}\nX{}\n", level, end = 60 - end);
  return program + "G0 Z5\nM2\n";
}

}  // namespace

TEST_CASE("Each cut has the tool that the program calls", "[stock]") {
  const Trial trial("a.toml", hole_and_outline(true), "");
  const Result right = trial.checked(two_cuts("T1 M6", "T2 M6"));
  CHECK(right.passed);
  CHECK(!contains(right.summary, "guessed"));
  const Result swapped = trial.checked(two_cuts("T2 M6", "T1 M6"));
  CHECK(!swapped.passed);
  CHECK(report_of(swapped)["gouge"].get<double>() == Approx(3.5).margin(0.001));
  CHECK_HAS(swapped.warnings, "is made with tool 2 (10 mm), and the settings ask for tool 1 (3 mm)");
  CHECK(!trial.checked(two_cuts("T1 M6", "T9 M6")).passed);
  const Result paused = trial.checked(two_cuts("", "M0"));
  CHECK(paused.passed);
  CHECK_HAS(paused.summary, "calls no tool, each cut is guessed");
}

TEST_CASE("The machine's table says how large a tool really is", "[stock]") {
  const Workspace folder;
  const Trial trial("a.toml", hole_and_outline(GENERATE(true, false)), "");
  const auto with_table = [&](const std::string& table) {
    return trial.checked(two_cuts("T1 M6", "T2 M6"), "tools=" + folder.write("t.tbl", table).string());
  };
  CHECK(with_table("T1 P1 D3\nT2 P2 D10\n").passed);
  CHECK(with_table("T1 P1 D0\nT2 P2 D0.02\n").passed);
  CHECK(report_of(with_table("T1 P1 D4\nT2 P2 D10\n"))["gouge"].get<double>() == Approx(0.5).margin(0.001));
  CHECK(!with_table("T1 P1 D3\nT2 P2 D8\n").passed);
}

TEST_CASE("A line is held to its own depth, and to its step", "[stock]") {
  const Trial trial("a.toml", one_path("{type='line', to=[60,0]}", "start=[0,0]"), "tool_diameter=3 depth=3");
  CHECK(trial.checked(scored({-3})).passed);
  CHECK_HAS(trial.checked(scored({-3.5})).warnings, "error: the cut at (0, 0) is too deep: 3.5 mm");
  CHECK_HAS(trial.checked(scored({-2.5})).warnings, "is not cut down to Z-3");
  CHECK(trial.checked(scored({-1, -2, -3}), "step_down=1").passed);
  CHECK_HAS(trial.checked(scored({-1, -3}), "step_down=1").warnings, "takes 2 mm of depth in one pass");
}

}  // namespace arcpost::test
