#include "support/posting.hpp"

namespace arcpost::test {

TEST_CASE("One toolpath gives one program, as Creo, NX or SolidWorks spells it", "[post]") {
  const std::string moves =
      "G00 X10 Y0\nG00 G43 H3 Z5\nG01 Z0 F200\nG03 X0 Y10 Z-1 I-10 J0\nG02 X0 Y-10 I0 J-10\nG02 X0 Y10 I0 J10\nG00 Z5\n"
      "G98 G83 X4 Y4 Z-9 R2 Q3 F100\nX8 Y4\nG80\n";
  for (const std::string data :
       {"$$-> MFGNO / A $|  B|UNITS / MM|LOADTL / 3|SPINDL / RPM, 900.0,  CLW|RAPID |GOTO / 10.0, 0.0, 5.0|FEDRAT / "
        "200.0,  MMPM|"
        "GOTO / 10, 0, 0|CIRCLE / 0, 0, -1,  $|0, 0, 1,  10|GOTO / 0, 10, -1|CIRCLE / 0, 0, -1, 0, 0, -1, 10|GOTO / 0, "
        "10, -1|RAPID|"
        "GOTO / 0, 10, 5|CYCLE / DEEP, DEPTH, 9, STEP, 3, MMPM, 100, CLEAR,$| 2|GOTO / 4, 4, 0|GOTO / 8, 4, 0|CYCLE / "
        "OFF|FINI",
        "TOOL "
        "PATH/A,TOOL,MILL|MSYS/9,9,0,1,0,0,0,1,0|LOAD/TOOL,3,ADJUST,3|SPINDL/RPM,900,CLW|RAPID|GOTO/"
        "10,0,5,0,0,1|FEDRAT/MMPM,200|"
        "GOTO/10,0,0|PAINT/COLOR,31|CIRCLE/0,0,-1,0,0,-1,10,0.01,0.5,6,0|GOTO/0,10,-1|CIRCLE/"
        "0,0,-1,0,0,1,10,0.01,0.5,6,0|GOTO/0,10,-1|"
        "RAPID|GOTO/0,10,5|CYCLE/DRILL,DEEP,STEP,3,RAPTO,2,FEDTO,-9,MMPM,100|GOTO/4,4,0|GOTO/8,4,0|CYCLE/"
        "OFF|END-OF-PATH",
        "UNIT/MM|LOAD/TOOL,3|SPINDL/900,RPM,CLW|CSYS/1.,0,0,0,0,1.,0,0,0,0,1.,0|RAPID/|GOTO/10.,0,5.|FEDRAT/"
        "200.,MMPM|GOTO/10.,0,0|"
        "CIRCLE/0,0,-1.,0,0,1.|GOTO/0,10.,-1.|CIRCLE/0,0,-1.,0,0,-1.|GOTO/0,10.,-1.|RAPID/|GOTO/0,10.,5.|CYCLE/INIT|"
        "CYCLE/DEEP2,FEDTO,9.,1STPECK,3.,SUBPECK,3.,MMPM,100.,RAPTO,2.,RTRCTO,5.|GOTO/4.,4.,0|GOTO/8.,4.,0|CYCLE/"
        "OFF|FINI"}) {
    CHECK_HAS(post_lines(data, "machine=linuxcnc", "").output, moves);
  }
}

TEST_CASE("Cutter-location data: turns, slanting arcs and inches", "[post]") {
  const auto fed = [](const std::string& data) {
    return post_lines("TOOL PATH/A,TOOL,B|RAPID|GOTO/5,0,0|" + data, "machine=haas spindle=900 tool_number=4", "")
        .figures.cut_length;
  };
  CHECK(fed("FEDRAT/MMPM,99|CIRCLE/0,0,-3,0,0,-1,5,0.01,0.5,6,0,TIMES,3|GOTO/0,5,-3") ==
        Approx(std::hypot(22.5 * pi, 3)).margin(0.01));
  CHECK(fed("FEDRAT/MMPM,99|CIRCLE/0,0,0,0,0.6,0.8|GOTO/-5,0,0") == Approx(5 * pi).margin(0.01));
  CHECK(fed("FEDRAT/IPM,9|GOTO/6,0,0") == Approx(25.4));
}

TEST_CASE("Cutter-location data: what is missing, tilted or unknown is refused at its line", "[post]") {
  for (const auto& [data, cause] : std::vector<std::pair<std::string, std::string>>{
           {"GOTO/1,0,0,0,1,0|FINI", "part:5: this cannot be posted: a tilted tool"},
           {"CSYS/0,0,1,0,1,0,0,0,0,1,0,0|FINI", "part:5: this cannot be posted: a tilted setup"},
           {"NURBS/|FINI", "part:5: this cannot be posted: the record NURBS"},
           {"INSERT/G28 Z0|FINI", "the record INSERT"},
           {"CYCLE/BORE,FEDTO,3,RAPTO,1|FINI", "a cycle with BORE"},
           {"CYCLE/DRILL,FEDTO,3,RAPTO,1|LOAD/TOOL,2|FINI", "part:6: the cycle is still on"},
           {"LOADTL/1,ADJUST,21|FINI", "ADJUST"},
           {"GOTO/1,2|FINI", "part:5: GOTO takes three numbers"},
           {"GOTO/1,,2|FINI", "an empty argument"},
           {"GOTO/1e99,0,0|FINI", "too large"},
           {"CIRCLE/3,0,0,0,0,1|GOTO/9,0,0|FINI", "part:6: the radius"},
           {"SPINDL/0,RPM,CLW|GOTO/1,0,0|FINI", "part:6: the spindle has no speed"},
           {"GOTO/1,0,0", "close it with FINI"}}) {
    const std::string program = "SPINDL/900,RPM,CLW|FEDRAT/99,MMPM|RAPID|GOTO/0,0,0|" + data;
    CHECK_HAS(error_of([&] { return post_lines(program, "machine=linuxcnc", ""); }), cause);
  }
  CHECK_HAS(error_of([] { return post_lines("TOOL PATH/A,TOOL,D6|RAPID|GOTO/0,0,1", "machine=haas", ""); }),
            "--tool-number");
}

TEST_CASE("check reads cutter-location data", "[post]") {
  const nlohmann::json report = report_of(check(source("samples/plate.apt"), {}));
  CHECK(report["complete"] == true);
  CHECK(report["cut_extents"]["z"][0] == -12);
  CHECK(report["arcs"] == 3);
}

}  // namespace arcpost::test
