#include "support/shop.hpp"

namespace arcpost::test {
namespace {

constexpr const char* heidenhain_head = "BEGIN PGM T MM|TOOL CALL 1 Z S1000|L X+0 Y+0 Z+5 R0 FMAX M3|L F100";

nlohmann::json heidenhain_report(const std::string& body) {
  return shop_report(fmt::format("{}|{}|END PGM T MM", heidenhain_head, body), "machine=heidenhain");
}

}  // namespace

TEST_CASE("Heidenhain: the path functions", "[check]") {
  check_traces("heidenhain", heidenhain_head, "END PGM T MM",
               {{"L M8|L Z 25.000", {0, 0, 25}, 20},
                {"L IX+3,5|L X+4 R F M", {4, 0, 5}, 4},
                {"CC X+10 Y+0|C X+10 Y+10 DR-", {10, 10, 5}, 5 * pi},
                {"CC IX+10 IY+0|C DR+", {0, 0, 5}, 20 * pi},
                {"CR X+10 Y+10 R-10 DR-", {10, 10, 5}, 15 * pi},
                {"L X+10|CT X+20 Y+10", {20, 10, 5}, 10 + 5 * pi},
                {"CC X+0 Y+0|LP PR+10 PA+90|LP IPA+180", {0, -10, 5}, 30},
                {"L X+10 FMAX|CC X+0 Y+0|CP IPA+450 IZ-6 DR+ F200|L IY+1", {0, 11, -1}, std::hypot(25 * pi, 6) + 1},
                {"L X+10|RND R2|L Y+10", {10, 10, 5}, 16 + pi},
                {"L X+10|CHF 2|L Y+10", {10, 10, 5}, 16 + 2 * std::sqrt(2)},
                {"APPR LT X+10 Y+0 LEN4 R0|L X+20|DEP LT LEN3", {23, 0, 5}, 17},
                {"L X+10|DEP CT CCA90 R+5", {15, 5, 5}, 10 + 2.5 * pi}});
}

TEST_CASE("Heidenhain: labels, Q parameters and frames", "[check]") {
  check_traces("heidenhain", heidenhain_head, "END PGM T MM",
               {{"LBL 1|L IX+2|CALL LBL 1 REP 3", {8, 0, 5}, 8},
                {"CALL LBL \"STEP\"|CALL LBL \"STEP\"|M30|LBL \"STEP\"|L IY+2|LBL 0", {0, 4, 5}, 4},
                {"FN 0: Q1 = +0|LBL 2|FN 1: Q1 = +Q1 + +1|L X+Q1|FN 12: IF +Q1 LT +3 GOTO LBL 2", {3, 0, 5}, 3},
                {"Q1 = SQRT (SQ 3 + 4 ^ 2)|FN 4: Q2 = +Q1 DIV +2|L X-Q2", {-2.5, 0, 5}, 2.5},
                {"CYCL DEF 7.0 DATUM SHIFT|CYCL DEF 7.1 X+10|L X+0 Y+0", {10, 0, 5}, 10},
                {"CYCL DEF 10.0 ROTATION|CYCL DEF 10.1 ROT+90|L X+10 Y+0", {0, 10, 5}, 10},
                {"CYCL DEF 8.0 MIRROR IMAGE|CYCL DEF 8.1 X|L X+10 Y+0", {-10, 0, 5}, 10}});
}

TEST_CASE("Heidenhain: drilling and tapping cycles", "[check]") {
  const std::string depths = "  Q200=2 ;SET-UP CLEARANCE ~|  Q201=-8 ~|  Q203=+0 ~|  Q204=10 ~|";
  // Each peck after the first starts again at the set-up clearance over the last.
  check_traces("heidenhain", heidenhain_head, "END PGM T MM",
               {{"CYCL DEF 200 DRILLING ~|" + depths + "  Q206=150 ~|  Q202=3|L X+10 Y+10 FMAX M99", {10, 10, 10}, 14},
                {"CYCL DEF 200 BOHREN ~|" + depths + "  Q206=150 ~|  Q202=8|CYCL CALL|L X+5 FMAX M99", {5, 0, 10}, 20},
                {"CYCL DEF 207 RIGID TAPPING ~|" + depths + "  Q239=+1.25|CYCL CALL", {0, 0, 10}, 20},
                {"CYCL DEF 1.0 PECKING|CYCL DEF 1.1 SET UP 5|CYCL DEF 1.2 DEPTH -8|CYCL DEF 1.3 PECKG 8|"
                 "CYCL DEF 1.4 DWELL 0|CYCL DEF 1.5 F80|CYCL CALL",
                 {0, 0, 5},
                 13}});
}

TEST_CASE("Heidenhain: what is unknown is named once, and faults are refused", "[check]") {
  const nlohmann::json unknown =
      heidenhain_report("CYCL DEF 251 POCKET ~|  Q215=0 ~|  Q218=60|CYCL CALL|CYCL CALL|CC X+1|L X+1 Y+1 Z+9 B+0 FMAX");
  CHECK(unknown["passed"] == true);
  CHECK(problems_in(unknown) == std::vector<std::string>{"8 not_simulated", "10 not_simulated", "11 not_simulated"});
  CHECK(unknown["end_position"]["z"] == 9);
  CHECK(problems_in(heidenhain_report("L X+1 S900")) == std::vector<std::string>{"5 unused_word"});
  for (const std::string fault : {"CALL LBL 9", "L Xnan", "C X+1 Y+1 DR+", "CR X+1 Y+1 R+5", "CYCL CALL"}) {
    const nlohmann::json report = heidenhain_report(fault);
    CAPTURE(fault, report["problems"].dump());
    CHECK(report["passed"] == false);
    CHECK(report["problems"][0]["line"] == 5);
  }
}

}  // namespace arcpost::test
