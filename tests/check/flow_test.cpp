#include "support/workspace.hpp"

namespace arcpost::test {
namespace {

/// Of a program whose lines are separated by |.
nlohmann::json run_report(std::string program, const std::string& settings, const std::string& tools = {}) {
  std::replace(program.begin(), program.end(), '|', '\n');
  const Workspace folder;
  Options options = with(settings);
  options.limits = {"repeats=10000"};
  if (!tools.empty()) options.tools = folder.write("tools.tbl", tools);
  return report_of(check_text(program + "\n", options));
}

void check_end(const nlohmann::json& report, const Vec3& expected) {
  CAPTURE(report.dump());
  CHECK(report["passed"] == true);
  CHECK(report["complete"] == true);
  const nlohmann::json& end = report["end_position"];
  CHECK(norm(Vec3{end["x"], end["y"], end["z"]} - expected) < 1e-3);
}

}  // namespace

TEST_CASE("Fanuc's loops, jumps and calls are followed", "[check]") {
  for (const auto& [body, x] : std::vector<std::pair<std::string, double>>{
           {"#1=0|WHILE [#1 LT 3] DO1|#1=#1+1|X#1|END1|M30", 6},
           {"#1=0|N10 #1=#1+1|X1.|IF [#1 LT 4] GOTO 10|GOTO20|X50.|N20 M30", 4},
           {"M98 P7 L3|M98 P20007|M30|O0007|X2.|M99", 10},
           {"M97 P90 L2|M30|N90 X1.5|M99", 3},
           {"#1=9|G65 P7 A2. X3.|X#1|M30|O7|IF [#2 EQ #0] THEN #2=5|X[#1*#24+#2]|M99", 20},
           {"X[FIX[-1.5]+FUP[-1.5]+ATAN[-1]/[0]+[6 AND 3]]|M30", 269}})
    check_end(run_report("G21 G90 G0 X0 Y0 Z0|G91|" + body, "machine=haas"), {x, 0, 0});
  check_end(run_report("G0 X0 Y0 Z0|G68 X10. Y0 R90.|X20. Y0|M30", "machine=fanuc"), {10, 10, 0});
}

TEST_CASE("A do loop can be left and continued", "[check]") {
  check_end(run_report("G0 X0 Y0 Z0|G91|o1 do|#1=[#1+1]|o2 if [#1 EQ 2]|o1 continue|o2 elseif [#1 EQ 5]|o1 break|o2 "
                       "endif|X#1|o1 while [1]|M2",
                       ""),
            {8, 0, 0});
}

TEST_CASE("What cannot be followed is named, and a fault in a loop is named once", "[check]") {
  for (const auto& [program, reason] : {std::pair{"o1 while [1]|G0 X1|o1 endwhile|M2", "--limit repeats="},
                                        {"o<far> call|M2", "o<far>, a subroutine that is not in this file"},
                                        {"G0 X0 Y0|G41 D1|G1 X9 F9|M2", "give --tools"}}) {
    const nlohmann::json report = run_report(program, "");
    CHECK(report["complete"] == false);
    CHECK_HAS(report["problems"].dump(), reason);
  }
  CHECK(run_report("o1 repeat [5]|G1 X1|o1 endrepeat|M2", "")["errors"] == 1);
  const nlohmann::json probed = run_report("G0 X1 Y2 Z3|G38.2 Z-9 F9|G2 X3 I1|M2", "");
  CHECK(probed["arcs"] == 1);
  CHECK(probed["end_position"] == nlohmann::json{{"x", 3}, {"y", 2}, {"z", nullptr}});
}

TEST_CASE("A subroutine is found again after megabytes of plain moves", "[check]") {
  std::string program = "G0 X0 Y0 Z0|G91|o1 sub|Y1|o1 endsub|";
  for (int half = 0; half < 2; ++half) {
    for (int i = 0; i < 20000; ++i) program += "X1 (" + std::string(90, 'x') + ")|";
    program += "o2 repeat [2]|o1 call|o2 endrepeat|";
  }
  const nlohmann::json report = run_report(program + "M2", "");
  check_end(report, {40000, 4, 0});
  CHECK(report["program_lines"] == 40012);
}

TEST_CASE("Each controller goes round a compensated corner in its own way", "[check]") {
  // Round the outside of a 20 mm square with a 6 mm tool, from the middle of a side.
  const std::string square = "G21 G17 G90 G0 X-10. Y10. Z0|G41 D1 G1 X0 F99.|Y20.|X20.|Y0|X0|Y10.|G40|M30";
  const nlohmann::json sharp = run_report(square, "machine=fanuc", "T1 P1 D6 ;end mill");
  CHECK(sharp["cut_length"].get<double>() == Approx(7 + 4 * 26));
  CHECK(sharp["arcs"] == 0);
  CHECK(run_report(square, "tool_units=inch", "T1 D0.1")["cut_extents"]["x"][1].get<double>() == Approx(21.27));
  CHECK_HAS(run_report(square, "", "T2 D6")["problems"].dump(), "tool 1 is not in the tool table");
  CHECK_HAS(error_of([&] { run_report(square, "", "T1 D6\nT2 Dsix"); }), "tools.tbl:2: `Dsix`");
}

TEST_CASE("A Fanuc's cycles return to the start, count holes by K, and peck in least increments", "[check]") {
  const nlohmann::json report =
      run_report("G21 G0 X0 Y0 Z9.|G91 G73 X5. Z-4. R-8. Q2000 K3 F60.|G80|M30", "machine=fanuc");
  check_end(report, {15, 0, 9});
  CHECK(report["cut_length"].get<double>() == Approx(3 * 4.254));
  const nlohmann::json row = run_report("G21 G0 X0 Y0 Z15.|G81 Z-5. R2. F60.|G91 X10. L2|G80|M30", "machine=haas");
  check_end(row, {20, 0, 15});
  CHECK(row["cut_length"].get<double>() == Approx(3 * 7));
}

TEST_CASE("After a probe, the figures count from the zero that it sets", "[check]") {
  for (const std::string zero : {"G92 Z0", "G10 L20 P1 Z0"})
    CHECK(run_report("G0 X0 Y0 Z10|G38.2 Z-20 F9|" + zero + "|G0 Z5|G1 Z-1|M2", "")["cut_extents"]["z"] ==
          nlohmann::json{-1, 5});
}

TEST_CASE("A spline is run along its curve", "[check]") {
  // The parabola y = x² from 0 to 1, ten times as large.
  const nlohmann::json report = run_report("G0 X0 Y0 Z0|G5.1 X10 Y10 I5 J0 F9|M2", "");
  check_end(report, {10, 10, 0});
  CHECK(report["cut_length"].get<double>() == Approx(10 * (2 * std::sqrt(5) + std::asinh(2)) / 4).margin(1e-3));
}

TEST_CASE("With no machine given, check recognises it and says so", "[check]") {
  CHECK_HAS(check_text("M82\nG1 X1 Y1 E1 F900\n", with("")).summary, "the program extrudes, so the machine is marlin");
  CHECK_HAS(check_text("GOTO 9\nN9 M30\n", with("")).summary, "passes on fanuc");
}

}  // namespace arcpost::test
