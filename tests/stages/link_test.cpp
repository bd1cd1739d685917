#include "cam/link/link.hpp"
#include "stages/values.hpp"

namespace arcpost::test {

TEST_CASE("Linking travels at the clearance height, and changes the tool with the spindle off", "[stages]") {
  const auto cut_at = [](double x, int tool) {
    return Cut{.start = {x, 0},
               .setup = {.feed = 600, .plunge_feed = 200, .safe_z = 7, .tool = {static_cast<ToolId>(tool), tool}},
               .moves = {{.to = {x, 0, -1}, .feed = 200}, {.to = {x, 10, -1}, .feed = 600}}};
  };
  const std::vector<Cut> cuts{cut_at(0, 1), cut_at(20, 1), cut_at(40, 2)};
  bool is_running = false;
  int changes = 0;
  std::vector<int> tools;
  link_cuts(cuts, {.has_changer = true})([&](const Step& step) {
    is_running = std::holds_alternative<ToolOn>(step) || (is_running && !std::holds_alternative<ToolOff>(step));
    if (const Signal* signal = std::get_if<Signal>(&step); signal != nullptr && *signal == Signal::change_tool) {
      CHECK(!is_running);
      ++changes;
    }
    const Move* move = std::get_if<Move>(&step);
    if (move == nullptr || !move->is_sideways()) return;
    CHECK(move->to.z == (move->rapid ? 7 : -1));
    if (!move->rapid) tools.push_back(is_running ? move->tool : 0);
  });
  CHECK(changes == 2);
  CHECK(tools == std::vector<int>{1, 1, 2});
}

}  // namespace arcpost::test
