#include "base/text.hpp"
#include "support/shop.hpp"

namespace arcpost::test {
namespace {
using Problems = std::vector<std::string>;
}

TEST_CASE("Each mistake that crashes a mill is named at its line, and the sound program gets no word", "[check]") {
  const std::vector<std::string> sound{
      "%",           "O10",        "G21 G17 G40 G80 G90", "T1 M06", "G54",    "S1000 M03",
      "G00 X0. Y0.", "G43 Z5. H1", "G81 Z-3. R1. F100.",  "G80",    "T2 M06", "S400 M03",
      "G00 X0. Y0.", "G43 Z5. H2", "G84 Z-3. R2. F500.",  "G80",    "M30",    "%"};
  for (const std::string machine : {"fanuc", "haas"}) {
    const auto problems_with = [&](std::size_t line, const std::string& text) {
      std::vector<std::string> lines = sound;
      lines.at(line - 1) = text;
      return problems_in(shop_report(fmt::format("{}", fmt::join(lines, "|")), "machine=" + machine));
    };
    CAPTURE(machine);
    CHECK(problems_with(1, "%").empty());
    CHECK(problems_with(6, "S1000") == Problems{"9 spindle"});
    CHECK(problems_with(5, "") == Problems{"9 work_offset"});
    CHECK(problems_with(14, "G43 Z5. H1") == Problems{"14 tool"});
    CHECK(problems_with(14, "Z4.") == Problems{"14 tool"});
    CHECK(problems_with(14, "G43 Z5.") == Problems{"14 tool"});
    CHECK(problems_with(6, "S1000 M03|M19").back() == "10 spindle");
    CHECK(problems_with(12, "S400") == (machine == "haas" ? Problems{} : Problems{"15 spindle"}));
    CHECK(problems_with(12, "M29 S400").empty());
    CHECK(problems_with(10, "G80|G10 L12 P1 R5.").empty());
    CHECK(problems_with(11, "T2|M98 P9000") == Problems{"12 not_simulated"});
    CHECK(problems_with(10, "G80|G65 P9814 D20. S1.") == Problems{"11 not_simulated"});
    CHECK(problems_with(10, "") == Problems{"11 tool"});
    CHECK(problems_with(15, "G84 Z-3. R2. F450.") == Problems{"15 tap_feed"});
    CHECK(problems_with(15, "G95 G84 Z-3. R2. F1.25").empty());
  }
}

TEST_CASE("A tool change stops the spindle, and is named under compensation", "[check]") {
  const std::string first = "%|O10|G21 G54|T1 M06|S900 M03|G00 X0. Y0.|G43 Z5. H1|G01 Z-1. F100.|";
  const auto messages = [&](const std::string& rest) {
    return shop_report(first + rest + "|M30|%", "machine=haas")["problems"].dump();
  };
  CHECK_HAS(messages("G00 Z5.|T2 M06|G43 Z5. H2|G01 Z-1."), "without starting the spindle");
  CHECK_HAS(messages("G41 D1 X10.|T2 M06"), "changed under cutter compensation");
  CHECK_HAS(messages("G41 D2 X10.|G40 X20."), "D2 calls another's size");
  CHECK_HAS(messages("G41 X10.|G40 X20."), "starts with no D");
  CHECK_HAS(shop_report("G54 F9|MCALL CYCLE81(5,0,2,-9)|T2|M6|M30", "machine=sinumerik").dump(), "in a modal cycle");
  CHECK_FALSE(contains(messages("G41 D21 X10.|G40 X20."), "another's"));
  CHECK(problems_in(shop_report("BEGIN PGM A MM|TOOL CALL 1 Z S900|L X0 Y0 Z5 FMAX M3|TOOL CALL 2 Z S900|L Z-1 F99|"
                                "END PGM A MM",
                                "machine=heidenhain")) == Problems{"5 spindle"});
  CHECK(problems_in(shop_report("G54 T1 M6|S900 M3 D0|G0 X0 Y0 Z5|G1 Z-1 F99|M30", "machine=sinumerik")) ==
        Problems{"4 tool"});
}

TEST_CASE("A subprogram is not blamed for what its caller does", "[check]") {
  CHECK(problems_in(shop_report("G0 X0 Y0 Z1|G1 Z-1 F99|M17", "machine=sinumerik")).empty());
  CHECK(problems_in(shop_report("G0 X0 Y0 Z1|G1 Z-1 F99|M30", "machine=sinumerik")) == Problems{"2 spindle"});
}

TEST_CASE("A tap's feed is held against the pitch in the tool file", "[check]") {
  const Workspace folder;
  Options options = with("machine=haas");
  options.tools = folder.write("tools.toml", "[[tool]]\nnumber = 1\nkind = 'tap'\ndiameter = 8\npitch = 1.25\n");
  const auto summary = [&](const std::string& feed) {
    return check_text(
               "%\nO1\nG21 G54\nT1 M6\nS400 M3\nG0 X0. Y0.\nG43 Z5. H1\nG84 Z-5. R2. " + feed + "\nG80\nM30\n%\n",
               options)
        .summary;
  };
  CHECK_HAS(summary("F400."), "needs a feed of 500");
  CHECK_FALSE(contains(summary("F500."), "tap"));
}

TEST_CASE("What a firmware does otherwise than a program means is named", "[check]") {
  const auto traps = [](const std::string& program, const std::string& settings) {
    Problems found = problems_in(shop_report(program, settings));
    std::erase_if(found, [](const std::string& problem) { return !contains(problem, "firmware"); });
    return found;
  };
  const std::string probe = "G0 X47.006 Y73.606 Z9|G38.2 Z-25 F60|G92 Z0|G0 Z3|";
  CHECK(traps(probe + "G3 X50.006 Y70.606 I3 J0 F900", "machine=grbl") == Problems{"5 firmware"});
  CHECK(traps(probe + "X47.006 Y73.606|G3 X50.006 Y70.606 I3 J0 F900", "machine=grbl").empty());
  CHECK(traps("G38.2 Z-25 F600|G92 Z0", "machine=grbl") == Problems{"2 firmware"});
  CHECK(traps("G38.2 Z-9 F60|G10 L20 P0 Z0|G0 Z5|G38.2 Z-9|G10 L20 P0 Z0", "machine=grbl") == Problems{"5 firmware"});
  CHECK(traps("M3 S0|G1 X30 S500 F900|M2", "machine=linuxcnc tool=laser") == Problems{"2 firmware"});
  CHECK(traps("M67 E3 Q5|M67 E3 Q60|M2", "machine=qtplasmac") == Problems{"1 firmware"});
  CHECK(traps("M190 P2|F600|M2", "machine=qtplasmac") == Problems{"2 firmware"});
  CHECK(traps("M3 S128|G4 P2000|G1 X9 F900", "machine=marlin tool=laser") == Problems{"2 firmware"});
  CHECK_HAS(shop_report("%|O1|T3 M6|G43 H3 Z5.|G1 G41 D3 X5. F99.|M30", "machine=fanuc").dump(), "offset memory C");
  for (const std::string machine : {"marlin", "klipper"})
    CHECK(shop_report("G0 X0 Y0|G0 X100 F600", "machine=" + machine)["seconds"].get<double>() ==
          Approx(10).margin(0.1));
  // grblHAL goes back to Z5 after each of 11 pecks, and feeds all the way down again.
  CHECK(shop_report("M3|G0 X0 Y0 Z5|G98 G83 Z-20 R1 Q2 F200", "machine=grblhal")["cut_length"] > 160);
}

TEST_CASE("Our own programs keep clear of those traps", "[check]") {
  const auto program = [](const std::string& shape, const std::string& settings) {
    const Result result =
        convert_text("part.svg", "<svg width='90mm' height='90mm' viewBox='0 0 90 90'>" + shape + "</svg>", settings);
    CAPTURE(settings, result.output);
    CHECK_FALSE(contains(report_of(check_text(result.output, with(settings)))["problems"].dump(), "firmware"));
    return result.output;
  };
  const std::string square = "<rect x='10' y='10' width='30' height='30'/>";
  const std::string torch = program(square + "<circle cx='60' cy='60' r='9'/>",
                                    "machine=grbl tool=torch kerf=1.2 lead_in=3 feed=2400 touch_off=on");
  CHECK_HAS(torch, "F60\nG92 Z");
  CHECK_FALSE(contains(torch, "G10"));
  CHECK_HAS(program(square, "machine=marlin tool=laser pierce_delay=2"), "M3 S128\nG4 P");
  CHECK_FALSE(contains(program(square, "machine=linuxcnc tool=laser operation=fill stepover=5"), " S0\nG01"));
  CHECK_FALSE(
      contains(program("<circle cx='9' cy='9' r='1.5'/>", "machine=grblhal operation=drill depth=20 peck=2"), "G83"));
  for (const std::string machine : {"fanuc", "heidenhain"}) {
    CHECK_HAS(upper_case(program(square,
                                 "tool_number=3 tool_diameter=6 side=outside depth=1 work_offset=G54 "
                                 "compensation=control machine=" +
                                     machine)),
              "RADIUS OF 3");
  }
}

}  // namespace arcpost::test
