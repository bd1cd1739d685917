#include "support/shop.hpp"

namespace arcpost::test {
namespace {
constexpr const char* fanuc_head = "%|O1000|G21 G17 G90 G54|S1000 M3|G0 X0. Y0. Z5.|F100.";
}

TEST_CASE("Fanuc and Haas: cycles end in the motion before them, and corners and frames are followed", "[check]") {
  for (const std::string machine : {"fanuc", "haas"}) {
    check_traces(machine, fanuc_head, "M30|%",
                 {{"G81 Z-3. R1.|G80|Z50.", {0, 0, 50}, 4},
                  {"G00 G80 Z50.", {0, 0, 50}, 0},
                  {"G1 X1.|G99 G81 Z-3. R1.|G80|X3.", {3, 0, 1}, 7},
                  {"G1 X10. ,R2.|Y10.", {10, 10, 5}, 16 + pi},
                  {"G1 X10. ,C2.|Y10.", {10, 10, 5}, 16 + 2 * std::sqrt(2)},
                  {"G68 X0. Y0. R90.|G1 X10. Y0.|G69", {0, 10, 5}, 10},
                  {"G51 X0. Y0. Z5. P2.|G1 X10. Y0.|G50", {20, 0, 5}, 20}});
  }
  check_traces("fanuc", fanuc_head, "M30|%",
               {{"G16|G1 X10. Y90.|G15", {0, 10, 5}, 10},
                {"G51.1 X0.|G1 X10. Y0.|G3 X0. Y10. I-10.|G50.1 X0.", {0, 10, 5}, 10 + 5 * pi}});
  check_traces("haas", fanuc_head, "M30|%", {{"G81 Z-3. R1. L0|G70 I10. J0. L4|G80", {0, -10, 5}, 16}});
}

TEST_CASE("A Haas dwell with a point counts seconds, and a colon stands for O", "[check]") {
  const auto seconds = [](const std::string& dwell) {
    return shop_report("%|O10|G04 " + dwell + "|M30|%", "machine=haas")["seconds"].get<double>();
  };
  CHECK(seconds("P60.") == Approx(60));
  CHECK(seconds("P500") == Approx(0.5));
  CHECK(problems_in(shop_report("%|:1000|G0 X1.|M30|%", "machine=fanuc")).empty());
  CHECK(shop_report("G0 Z5|G81 X0 Y0 Z-3 R1 F9|G80|Z50|M2", "machine=linuxcnc")["passed"] == false);
}

}  // namespace arcpost::test
