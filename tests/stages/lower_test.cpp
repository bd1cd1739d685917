#include "stages/values.hpp"

namespace arcpost::test {

TEST_CASE("Lowering makes an operation of each way to cut, and a flag beats a path, which beats the job", "[stages]") {
  const Design design{.paths = {square_path(5, "depth=2"), square_path(10), square_path(15)},
                      .job = settings_from("depth=1 feed=500")};
  const Job job = job_of(design, "feed=700");
  REQUIRE(job.operations.size() == 2);
  CHECK(job.operations[0].paths == std::vector<std::uint32_t>{0});
  CHECK(job.operations[1].paths == std::vector<std::uint32_t>{1, 2});
  CHECK(job.operations[0].settings->depths.bottom() == -2);
  CHECK(job.operations[1].settings->depths.bottom() == -1);
  CHECK(job.operations[0].settings->speeds.feed == 700);
}

TEST_CASE("Lowering gives one path to two listed operations, each with its tool's defaults", "[stages]") {
  Design design{
      .paths = {square_path(10), square_path(30)},
      .operations = {{"rough", settings_from("tool_number=1 side=outside depth=4 stock_to_leave=0.5")},
                     {"finish", settings_from("tool_number=2 side=outside depth=4")}},
      .tools = {{{.number = 1, .diameter = 8}, settings_from("step_down=2")}, {{.number = 2, .diameter = 4}}}};
  design.paths[0].operations = {0, 1};
  const Job job = job_of(design);
  REQUIRE(job.by_path.size() == 2);
  CHECK(job.paths_left_out == 1);
  CHECK(job.by_path[0]->distance(false) == 4.5);
  CHECK(job.by_path[1]->distance(false) == 2);
  CHECK(job.by_path[1]->depths.levels == std::vector<double>{-2, -4});
  CHECK(job.roughers.at(1) == std::vector<std::uint32_t>{0});
}

}  // namespace arcpost::test
