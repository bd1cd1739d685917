#include <set>
#include "stages/values.hpp"

namespace arcpost::test {

TEST_CASE("A profile is planned as level laps, a radius from its wall", "[stages]") {
  const Plan plan = plan_of(job_of({.paths = {square_path(10)}}, "side=outside tool_diameter=4 depth=3 step_down=1"));
  REQUIRE(plan.cuts.size() == 1);
  std::set<double> levels;
  for (const CutMove& move : plan.cuts[0].moves) {
    levels.insert(move.to.z);
    CHECK(std::hypot(std::max(std::abs(move.to.x) - 10, 0.0), std::max(std::abs(move.to.y) - 10, 0.0)) == Approx(2));
  }
  CHECK(levels == std::set<double>{-3, -2, -1});
}

TEST_CASE("A pocket is planned inside its wall, and before the outline round it", "[stages]") {
  const Plan plan =
      plan_of(job_of({.paths = {square_path(30, "side=outside depth=5"), square_path(10, "operation=pocket depth=2")}},
                     "tool_diameter=4 order=auto"));
  REQUIRE(plan.cuts.size() == 2);
  CHECK(plan.cuts[0].operation == 1);
  double farthest = 0;
  for (const CutMove& move : plan.cuts[0].moves)
    farthest = std::max({farthest, std::abs(move.to.x), std::abs(move.to.y)});
  CHECK(farthest == Approx(8));
}

TEST_CASE("A hole is planned as one stroke at its centre", "[stages]") {
  Path hole{.closed = true};
  append_arc(hole.pieces, {3, 4}, 2, 0, 2 * pi);
  const Plan plan = plan_of(job_of({.paths = {hole}}, "operation=drill depth=6 peck=2"));
  REQUIRE(plan.cuts.size() == 1);
  CHECK(distance(plan.cuts[0].start, {3, 4}) < 1e-9);
  CHECK(plan.cuts[0].drilling == DrillStroke{.bottom = -6, .peck = 2});
}

}  // namespace arcpost::test
