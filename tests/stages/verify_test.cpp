#include "stages/values.hpp"
#include "verify/stock.hpp"

namespace arcpost::test {

TEST_CASE("Verifying finds the wrong tool and the cut that is too deep, from moves alone", "[stages]") {
  const Parts none;
  const Target target{
      .parts = none,
      .requirements = {{.tolerance = 0.01, .radius = 1, .bottom = -2, .least_depth_z = -2, .tool_number = 1}},
      .lines = {{Segment{{0, 0}, {30, 0}}, 0, 0}},
      .tool_radii = {{1, 1}, {2, 3}},
      .deepest = -2};
  const auto findings = [&](int tool, double z) {
    return simulate_stock({{.from = {0, 0, z},
                            .to = {30, 0, z},
                            .known_from = all_axes,
                            .known_to = all_axes,
                            .tool_on = true,
                            .tool = tool,
                            .line = 1}},
                          target);
  };
  const StockFindings sound = findings(1, -2);
  CHECK_FALSE((sound.wrong_tool || sound.too_deep || sound.shallow || sound.comparison.missed.fails()));
  CHECK(findings(2, -2).wrong_tool);
  CHECK(findings(1, -2.5).too_deep.value_or(Excess{}).found == 2.5);
  CHECK(findings(1, -1).shallow);
}

}  // namespace arcpost::test
