#include "support/drawings.hpp"

namespace arcpost::test {
namespace {

/// Two end mills and a V-bit, in 6 mm stock. The path "o" is a rectangle, and "i" lies in it.
std::string listed_job(std::initializer_list<std::string> operations, const std::string& job = "") {
  std::string design = "[job]\n" + job +
                       "\n[stock]\nthickness=6\n"
                       "[[tool]]\nnumber=1\ndiameter=6\nstep_down=2\n[[tool]]\nnumber=2\ndiameter=3\nstep_down=1\n"
                       "[[tool]]\nnumber=3\ndiameter=10\nkind='v-bit'\n" +
                       rectangle({0, 0}, {50, 40}, "name='o'") + rectangle({20, 15}, {30, 25}, "name='i'");
  for (std::string keys : operations) {
    std::ranges::replace(keys, ' ', '\n');
    design += "[[operation]]\n" + keys + "\n";
  }
  return design;
}

std::vector<Motion> moves_after(const std::string& program, const std::string& mark) {
  return motions_in(program.substr(program.find(mark)));
}

}  // namespace

TEST_CASE("A V-groove is no slot for the next tool", "[operations]") {
  const Trial trial("a.toml",
                    listed_job({"paths='o' tool_number=3 side='outside' depth=3",
                                "paths='o' tool_number=1 side='outside' depth=6 tabs=3"}),
                    "");
  const std::string program = trial.converted().output;
  const std::vector<Motion> milled = moves_after(program, "T1 M6");
  CHECK(std::ranges::none_of(milled, [](const Motion& motion) { return motion.rapid && motion.to.z < 0; }));
  CHECK(std::ranges::find_if(milled, &Motion::cuts_sideways)->to.z == -2);
  CHECK(trial.checked(program).passed);
}

TEST_CASE("The side auto along a pocket's wall is the pocket's side", "[operations]") {
  const Trial trial(
      "a.toml",
      listed_job({"type='pocket' tool_number=1 depth=3 stock_to_leave=0.3", "tool_number=2 side='auto' depth=3"}), "");
  const std::string program = trial.converted().output;
  for (const Motion& motion : moves_after(program, "T2 M6")) {
    if (!motion.cuts_sideways()) continue;
    CHECK((motion.to.x > 1.49 && motion.to.x < 48.51));
    CHECK(std::max(std::abs(motion.to.x - 25), std::abs(motion.to.y - 20)) > 6);
  }
  CHECK(trial.checked(program).passed);
}

TEST_CASE("A spring pass spares the tabs, and a chamfer gets none of the job's", "[operations]") {
  const Trial spring("a.toml",
                     listed_job({"paths='o' tool_number=1 side='outside' depth=6 tabs=3",
                                 "paths='o' tool_number=1 side='outside' depth=6 feed=200"}),
                     "");
  const Trial chamfer(
      "a.toml",
      listed_job({"paths='o' tool_number=3 depth=0.5", "paths='o' tool_number=1 side='outside' depth=6"}, "tabs=4"),
      "");
  for (const Trial* trial : {&spring, &chamfer}) {
    const Result result = trial->converted();
    CHECK(!contains(result.warnings, "tab"));
    CHECK_HAS(trial->checked(result.output).summary, "passes on");
  }
}

TEST_CASE("An operation with nothing to cut, and an island that comes loose, are warned of", "[operations]") {
  CHECK_HAS(convert_text("a.toml", listed_job({"type='pocket' tool_number=1 depth=3",
                                               "name='again' type='pocket' tool_number=1 depth=3"}))
                .warnings,
            "`again` in line");
  const auto finished = [](const std::string& depth) {
    return convert_text("a.toml", listed_job({"type='pocket' tool_number=1 stock_to_leave=0.3 depth=" + depth,
                                              "type='pocket' tool_number=2 depth=6"}))
        .warnings;
  };
  CHECK_HAS(finished("6"), "that island is loose");
  CHECK(!contains(finished("5.5"), "loose"));
}

}  // namespace arcpost::test
