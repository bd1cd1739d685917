#include "support/shop.hpp"

namespace arcpost::test {
namespace {

constexpr const char* sinumerik_head = "G17 G710 G90 G54|S1000 M3|G0 X0 Y0 Z5|F100";

nlohmann::json sinumerik_report(const std::string& body) {
  return shop_report(fmt::format("{}|{}|M30", sinumerik_head, body), "machine=sinumerik");
}

}  // namespace

TEST_CASE("Sinumerik: every way to give an arc or a corner", "[check]") {
  check_traces("sinumerik", sinumerik_head, "M30",
               {{"G2 X20 Y0 CR=10", {20, 0, 5}, 10 * pi},
                {"G2 X10 Y10 CR=-10", {10, 10, 5}, 15 * pi},
                {"G0 X10|R1=10|G3 X=-R1 Y0 I=-R1 J0|X10 I=AC(0) J=AC(0)", {10, 0, 5}, 20 * pi},
                {"G3 X10 Y10 AR=90", {10, 10, 5}, 5 * pi},
                {"G3 I0 J10 AR=180", {0, 20, 5}, 10 * pi},
                {"CIP X20 Y0 I1=10 J1=10", {20, 0, 5}, 10 * pi},
                {"G1 X10|CT X20 Y10", {20, 10, 5}, 10 + 5 * pi},
                {"G111 X10 Y0|G2 AP=90 RP=10", {10, 10, 5}, 5 * pi},
                {"G111 X0 Y0|G1 AP=90 RP=10|AP=IC(180)", {0, -10, 5}, 30},
                {"G3 X0 Y0 Z2 I10 J0 TURN=2", {0, 0, 2}, std::hypot(60 * pi, 3)},
                {"G1 X10 RND=2|Y10", {10, 10, 5}, 16 + pi},
                {"G1 X10 CHR=2|Y10", {10, 10, 5}, 16 + 2 * std::sqrt(2)},
                {"G1 X10 CHF=2|Y10", {10, 10, 5}, 22 - 2 * std::sqrt(2)},
                {"G1 X=IC(3)|G91 X=AC(10) Y2|G90 Y0", {10, 0, 5}, 5 + std::hypot(7, 2)},
                {"G70|G1 X1", {25.4, 0, 5}, 25.4}});
}

TEST_CASE("Sinumerik: frames", "[check]") {
  check_traces("sinumerik", sinumerik_head, "M30",
               {{"TRANS X10|G1 X0 Y0", {10, 0, 5}, 10},
                {"TRANS X10|AROT RPL=90|G0 X0 Y0|G1 X5", {10, 5, 5}, 5},
                {"ROT Z90|TRANS X1|G1 X0 Y0", {1, 0, 5}, 1},
                {"SCALE X2 Y2|G1 X3 Y4", {6, 8, 5}, 10},
                {"MIRROR X0|G0 X10 Y0|G3 X0 Y10 I-10 J0", {0, 10, 5}, 5 * pi},
                {"TRANS X10|TRANS|G1 X1", {1, 0, 5}, 1}});
}

TEST_CASE("Sinumerik: labels, loops, variables and subprograms", "[check]") {
  check_traces("sinumerik", sinumerik_head, "M30",
               {{"GOTOF _LAST|G1 Z-9|_LAST: G0 Z7", {0, 0, 7}, 0},
                {"HERE: G91 G1 X10|G3 X10 Y10 I0 J10", {20, 10, 5}, 10 + 5 * pi},
                {"R1=0|AGAIN: R1=R1+1|G1 X=R1|IF R1<3 GOTOB AGAIN", {3, 0, 5}, 3},
                {"DEF REAL STEP=2|FOR R2=1 TO 3|G1 X=IC(STEP)|ENDFOR", {6, 0, 5}, 6},
                {"R1=1|WHILE R1<=4|G1 Y=R1|R1=R1*2|ENDWHILE", {0, 4, 5}, 4},
                {"R1=2|IF R1==1|G1 X9|ELSE|G1 X=SQRT(POT(3)+POT(4))|ENDIF", {5, 0, 5}, 5},
                {"R1=2|CASE R1 OF 1 GOTOF ONE 2 GOTOF TWO|ONE: G1 X9|TWO: G1 Y1", {0, 1, 5}, 1},
                {"FIRST: G1 X=IC(1)|LAST: Y=IC(1)|REPEAT FIRST LAST P=2", {3, 3, 5}, 6},
                {"DEFINE OUT AS G1 X4|OUT", {4, 0, 5}, 4},
                {"G1 X=2*SIN(30) ; MSG(", {1, 0, 5}, 1},
                {"MSG(\"a; b\")|$P_UIFR[1]=CTRANS(X,1)|G1 X1", {1, 0, 5}, 1}});
  check_traces("sinumerik", sinumerik_head, "M30|%_N_STEP_SPF|PROC STEP(REAL BY)|G1 X=IC(BY)|M17",
               {{"STEP(2)|STEP(3) P2", {8, 0, 5}, 8}});
}

TEST_CASE("Sinumerik: drilling cycles", "[check]") {
  check_traces("sinumerik", sinumerik_head, "M30",
               {{"CYCLE81(10,0,2,-8)", {0, 0, 10}, 10},
                {"CYCLE82(10,1,2,,8,0.5)", {0, 0, 10}, 10},
                {"MCALL CYCLE81(5,0,2,-8)|X10 Y10|X30|MCALL|X40", {40, 10, 5}, 20},
                {"MCALL CYCLE81(5,0,2,-8)|HOLES2(0,0,10,0,90,4)|MCALL", {0, -10, 5}, 40},
                {"CYCLE85(5,0,2,-8,,0,100,200)", {0, 0, 5}, 20},
                {"CYCLE84(5,0,2,-8,,0,3,,1.25,0,400,400)", {0, 0, 5}, 20}});
}

TEST_CASE("Sinumerik: what is unknown is named once, and the rest of its block counts", "[check]") {
  const nlohmann::json report = sinumerik_report("G1 X1 M41 F50|M41|POCKET3(1,2)|G0 X7 Y0 Z5|M202(0.1)");
  CHECK(report["passed"] == true);
  CHECK(problems_in(report) == std::vector<std::string>{"5 not_simulated", "7 not_simulated", "9 not_simulated"});
  CHECK(report["end_position"]["x"] == 7);
  CHECK(report["cut_length"] == 1);
  CHECK(sinumerik_report("IF $A_IN[1]==1 GOTOF OVER|G1 X1|OVER: G0 Z9")["passed"] == true);
  CHECK_HAS(sinumerik_report("AGAIN: G1 X=IC(1)|GOTOB AGAIN")["problems"].dump(), "for ever");
}

TEST_CASE("Sinumerik: faults of the program are refused, once", "[check]") {
  for (const std::string fault : {"GOTOF NOWHERE", "G1 X=(1+", "G1 X1 (a comment)", "G0 X", "IF R1=0 GOTOF END",
                                  "IF 1==0", "CYCLE81(-5,0,2,-8)", "G2 X20 Y0 I9 J0", "ENDWHILE"}) {
    const nlohmann::json report = sinumerik_report(fault);
    CAPTURE(fault, report["problems"].dump());
    CHECK(report["errors"] == 1);
    CHECK(report["problems"][0]["line"] == 5);
  }
}

}  // namespace arcpost::test
