#include "support/posting.hpp"

namespace arcpost::test {
namespace {

constexpr const char* post_head = "G21 G90 G17|T1 M6|S1000 M3|G0 X0 Y0|G43 H1 Z5|";

std::string posted_body(const std::string& body, const std::string& settings) {
  return post_lines(post_head + body + "|M2", settings).output;
}

}  // namespace

TEST_CASE("A cycle stays a cycle in each controller's words, and is expanded elsewhere", "[post]") {
  const std::string holes = "G98 G83 X10 Y0 Z-7 R2 Q3 F100|X20|G80";
  CHECK_HAS(posted_body(holes, "machine=fanuc"), "G98 G83 X10. Y0. Z-7. R2. Q3. F100.\nX20. Y0.\nG80\n");
  CHECK_HAS(posted_body(holes, "machine=sinumerik"), "MCALL CYCLE83(5,2,0,-7,,,3,0,0,0,1,1)");
  CHECK_HAS(posted_body(holes, "machine=heidenhain"), "Q202=3 ;");
  CHECK_HAS(posted_body(holes, "machine=grbl"), "G0 Z2\nG1 Z-1 F100\nG0 Z2\nG0 Z-0.746\nG1 Z-4\n");
  CHECK_HAS(posted_body("G99 G82 X1 Z-2 R1 P0.5 F90", "machine=haas"), "G99 G82 X1. Y0. Z-2. R1. P500 F90.");
  CHECK_HAS(posted_body("G99 G82 X1 Z-2 R1 P0.5 F90", "machine=grbl"), "G1 Z-2 F90\nG4 P0.5\nG0 Z1");
  CHECK_HAS(posted_body("G99 G86 X1 Z-2 R1 P0 F90|G80|G1 X2", "machine=grbl"), "G1 Z-2 F90\nM5\nG0 Z1\nM3 S1000");
}

TEST_CASE("A tap keeps its pitch and its hand, or is refused", "[post]") {
  const auto tapped = [](const std::string& cycle, const std::string& machine) {
    return post_lines("%|O1|T1 M6|G0 X0. Y0.|G43 H1 Z5.|M29 S400|G99 " + cycle + " Z-8. R3. F500.|G80|M30",
                      "machine=" + machine, "fanuc")
        .output;
  };
  CHECK_HAS(tapped("G84", "fanuc"), "M29 S400\nG99 G84 X0. Y0. Z-8. R3. F500.");
  CHECK_FALSE(contains(tapped("G84", "haas"), "M29"));
  CHECK_HAS(tapped("G74", "linuxcnc"), "M4 S400\nG0 X0 Y0\nG0 Z3\nG33.1 Z-8 K1.25\n");
  CHECK_HAS(tapped("G74", "heidenhain"), "Q239=-1.25");
  CHECK_HAS(tapped("G84", "sinumerik"), "CYCLE84(3,3,0,-8,,0,3,,1.25,0,400,400)");
  for (const std::string machine : {"grbl", "mach3"})
    CHECK_HAS(error_of([&] { return tapped("G84", machine); }), "part:7: " + machine + " cannot tap");
}

TEST_CASE("Comments, coolant, dwells, stops and offsets carry over", "[post]") {
  const std::string body = "(Rough pass)|G55|G0 X1 Y1 Z5|M8|G1 Z-1 F100|G4 P1.5|M9|M1|(MSG, look!)|M4 S900|G1 X5";
  CHECK_HAS(posted_body(body, "machine=haas"),
            "(ROUGH PASS)\nG55\nG00 X1. Y1. Z5.\nM08\nG01 Z-1. F100.\nG04 P1500\nM09\nM1\n(- MSG LOOK)\nM5\nM4 "
            "S900\nG01 X5.");
  CHECK_HAS(posted_body(body, "machine=heidenhain"), "Q339=+2");
  CHECK_HAS(posted_body("G20|G1 X1 F10", "machine=marlin"), "G1 X25.4 F254");
  CHECK_HAS(post_lines("G20|G0 X1 Y1 Z1|M2", "machine=grbl").output, "G20");
  CHECK_HAS(posted_body("o1 repeat [2]|G91 G1 X1 F9|o1 endrepeat", "machine=grbl"), "G1 X1 F9\nG1 X2\n");
}

TEST_CASE("Compensation is kept where the machine has it, and worked out from the tools elsewhere", "[post]") {
  const std::string wall = "G1 Z-1 F100|G41 D1 X10|X30|Y-10|G40 X40 Y-20";
  CHECK_HAS(posted_body(wall, "machine=haas"), "G01 X10. G41 D1\n");
  CHECK_HAS(posted_body(wall, "machine=heidenhain"), "L X+10 RL\n");
  CHECK_HAS(posted_body(wall, "machine=haas mirror=x"), "G01 X-10. G42 D1\n");
  CHECK_HAS(posted_body(wall, "machine=grbl tools=" + source("samples/shop.tbl").string()), "G2 X33 Y0 I0 J-3\n");
  CHECK_HAS(posted_body(wall, "machine=grbl compensation=wear"), "G1 X30\nG1 Y-10\n");
  CHECK_HAS(error_of([&] { return posted_body(wall, "machine=grbl"); }), "part:7: the cutter's size is needed");
}

TEST_CASE("A machine with no changer pauses high, or gets a file for each tool", "[post]") {
  const std::string program = text_of(source("samples/lid.nc"));
  const std::string settings = "machine=grbl compensation=wear";
  const std::string paused = post_text(program, with(settings + " change_z=40")).output;
  CHECK_HAS(paused, "G0 Z40\nG0 X-12 Y10\n");
  CHECK_HAS(paused, "(MSG, Change to tool 2)\nM0\nG0 Z40\n");
  // The input crosses at the top of its travel, which this machine does not know.
  CHECK_HAS(post_text(program, with(settings)).output, "G0 Z15\nG0 X-12 Y10\n");
  CHECK_HAS(post_text(program, with(settings + " change_z=5")).output, "G0 Z15\nG0 X-12 Y10\n");
  const Result hop = post_lines(post_head + std::string("G1 Z-1 F9|G53 G0 Z0|X100|Z40|G1 Z30|M2"), "machine=grbl");
  CHECK_HAS(hop.output, "G0 Z40\nG0 X100 Y0\nG1 Z30");
  CHECK_HAS(hop.warnings, "no clamp is higher");
  const Result split = post_text(program, with(settings + " split_tools=on"));
  REQUIRE(split.programs.size() == 2);
  CHECK(split.programs[1].suffix == "-2-T2");
  CHECK_HAS(split.programs[1].text, "G54\nM3 S3000\nG4 P3\nM8\nG0 Z15\nG0 X10 Y10\n");
}

TEST_CASE("What cannot be posted is an error that names its line and its flag", "[post]") {
  for (const auto& [body, cause] :
       std::vector<std::pair<std::string, std::string>>{{"G0 A90", "rotary"},
                                                        {"G38.2 Z-5 F9", "probe"},
                                                        {"G0 X#5221", "values"},
                                                        {"M64 P1", "--keep M64"},
                                                        {"G10 L2 P1 X5", "--drop G10"},
                                                        {"G1 X1 F9 S0", "--spindle"},
                                                        {"M7", "--coolant"},
                                                        {"G59.1", "work offset"},
                                                        {"G53 G1 X0 F9", "machine coordinates"},
                                                        {"G33 Z-5 K1", "thread"},
                                                        {"G96 S100", "G96"},
                                                        {"G43 H21", "--drop G43"},
                                                        {"G49 G0 Z0", "length is cancelled"},
                                                        {"G2 X9 I1 F9", "radius"}}) {
    const std::string program = body;
    const std::string error = error_of([&] { return posted_body(program, "machine=haas"); });
    CHECK_HAS(error, "part:6: ");
    CHECK_HAS(error, cause);
  }
  CHECK_HAS(error_of([] { return post_lines("G91 G0 X1|M2", "machine=grbl"); }), "where the tool stands");
  CHECK_HAS(error_of([] { return posted_body("G28 Z5|G1 X5 F9", "machine=haas"); }), "part:7: ");
  CHECK_HAS(error_of([] { return posted_body("", "machine=grbl-laser"); }), "--tool");
  CHECK_HAS(error_of([] { return posted_body("", "machine=grbl depth=3"); }), "no bearing");
  CHECK_HAS(error_of([] { return posted_body("G1 Z-9 F9|G53 G0 X0", "machine=haas"); }), "sideways move");
  CHECK_HAS(error_of([] { return post_lines("T1 M6|D2|G0 X0|M30", "machine=haas", "sinumerik"); }), "second edge");
  CHECK_HAS(error_of([] { return post_lines("BEGIN PGM A MM|TOOL CALL 1.1 Z", "machine=haas", ""); }), "indexed tool");
  Options options = with("machine=haas spindle=700");
  options.keep = {"M64"};
  options.drop = {"g10"};
  CHECK_HAS(post_text("G10 L2 P1 X5\nM3\nG0 X0 Y0 Z1\nM64 P1\nG1 X1 F9\nM2\n", options).output,
            "M3 S700\nG00 X0. Y0. Z1.\nM64 P1\nG01 X1. F9.\n");
}

TEST_CASE("The path is placed about its zero, and the dangers are named", "[post]") {
  const Result placed = post_lines(post_head + std::string("G1 X10 F9|G3 X20 Y10 I0 J10|M2"),
                                   "machine=grbl mirror=y rotate=90 scale=2 shift_x=1");
  CHECK_HAS(placed.output, "G1 Y20 F9\nG2 X21 Y40 I20 J0\n");
  CHECK_HAS(placed.warnings, "climb milling conventional");
  const std::string low = post_head + std::string("G1 Z-2 F9|G0 X10 Y3|M2");
  CHECK_HAS(post_lines(low, "machine=haas").warnings, "line 7 has a rapid");
  CHECK_FALSE(contains(post_lines(low, "machine=grbl").warnings, "dog-leg"));
  CHECK_FALSE(contains(post_lines(post_head + std::string("G0 X10 Y3|M2"), "machine=haas").warnings, "dog-leg"));
}

TEST_CASE("A laser's power keeps its share, and the beam is out for rapids", "[post]") {
  CHECK_HAS(
      post_lines("M4 S500|G0 X0 Y0|G1 X5 F600|G0 X9|G1 X12 S1000|M2", "machine=marlin tool=laser", "grbl-laser").output,
      "M3 S128\nG1 X5 F600\nM5\nG0 X9");
}

TEST_CASE("A beam is dark wherever the input's is, and lit for a pierce", "[post]") {
  const auto burnt = [](const std::string& body, const std::string& machine) {
    return post_lines("G0 X0 Y0|" + body + "|M2", "tool=laser machine=" + machine, "grbl-laser").output;
  };
  CHECK_HAS(burnt("M4 S800|G1 X10 F900|M5|G1 X50", "reprapfirmware"), "G1 X50 S0\n");
  CHECK_HAS(burnt("M4 S800|G1 X10 F900|M0|G4 P5|G1 X20", "linuxcnc"), "M5\nM0\nG4 P5\nM3 S800\nG01 X20");
  const std::string pierce = "M3 S800|G4 P0.5|G1 X10 F900";
  CHECK_HAS(burnt(pierce, "grbl-laser"), "G4 P0.5\nM4 S800\nG1 X10");
  CHECK_HAS(error_of([&] { return burnt(pierce, "smoothieware"); }), "cannot pierce");
  CHECK_HAS(post_lines("G0 X0 Y0|G1 X9 F900 S0.5", "tool=laser machine=grbl-laser", "smoothieware").output, "M4 S500");
}

TEST_CASE("A printer's firmware pauses with no word of a tool, and its top speed is named", "[post]") {
  const Result result = post_lines("S20000 M3|G0 X0 Y0 Z5|M1|G1 Z-1 F99|M2", "machine=marlin");
  CHECK_HAS(result.output, "M0 Paused");
  CHECK_HAS(result.warnings, "10000 rpm at most");
}

TEST_CASE("Each tool's file knows how high the last one went", "[post]") {
  const Result result =
      post_lines(post_head + std::string("Z50|T2 M6|M3|G0 X60 Y0|Z-8|G1 Z-12 F99|M2"), "machine=grbl split_tools=on");
  CHECK_HAS(result.programs.at(1).text, "G0 Z50\nG0 X60 Y0\nG0 Z-8");
}

TEST_CASE("With a tolerance, short lines become arcs", "[post]") {
  const std::string program = text_of(source("samples/faceted.ngc"));
  const Result plain = post_text(program, with("machine=linuxcnc"));
  for (const std::string machine : {"linuxcnc", "heidenhain", "grbl"}) {
    const Result fitted = post_text(program, with("tolerance=0.025 machine=" + machine));
    CHECK(fitted.figures.blocks < plain.figures.blocks / 3);
    if (machine != "heidenhain") CHECK(gap_between_cuts(motions_in(plain.output), motions_in(fitted.output)) < 0.026);
  }
}

TEST_CASE("refit points to post for another machine's program", "[post]") {
  std::istringstream program(text_of(source("samples/lid.nc")));
  CHECK_HAS(refit(
                program, "lid.nc", [](std::string_view /*part*/) {}, with("machine=grbl"))
                .warnings,
            "arcpost post");
}

}  // namespace arcpost::test
