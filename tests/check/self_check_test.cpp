#include "app/commands/self_check.hpp"

#include "support/workspace.hpp"

namespace arcpost::test {

TEST_CASE("A move that has used more than its tolerance fails the program", "[check]") {
  const Profile profile = load_profile("linuxcnc", Limits(), {});
  const auto errors_with = [&](double deviation) {
    const Toolpath toolpath{RapidToHeight{0}, RapidAcross{}, Feeds{{{{10, 3, 0}, 0, 100, deviation}}, 0.002}};
    return write_and_check(toolpath, profile, choose_precision(profile, false, 0.002, 50), {}).totals.problems.errors();
  };
  CHECK(errors_with(0.0019) == 0);
  CHECK(errors_with(0.0021) == 1);
}

TEST_CASE("One long path is written in parts, and checked to its end", "[check]") {
  const Profile profile = load_profile("linuxcnc", Limits(), {});
  const Precision precision = choose_precision(profile, false, 0.002, 500);
  Feeds zigzag{{}, 0.002};
  for (int i = 1; i <= 10000; ++i) zigzag.moves.push_back({{0.05 * i, i % 2 * 3.0, 0}, 0, 100, i < 10000 ? 0 : 0.0021});
  const Toolpath toolpath{RapidToHeight{0}, RapidAcross{}, zigzag};
  std::size_t most_moves = 0;
  write_program(toolpath, profile, precision, {},
                [&](ProgramPart& part) { most_moves = std::max(most_moves, part.intents.size()); });
  CHECK(most_moves < 5000);
  const RunTotals totals = write_and_check(toolpath, profile, precision, {}).totals;
  CHECK(totals.straight_feeds == 10000);
  CHECK(totals.problems.errors() == 1);
}

}  // namespace arcpost::test
