#include "check/self_check.hpp"

#include "support/workspace.hpp"

namespace arcpost::test {

TEST_CASE("A move that has used more than its tolerance fails the program", "[check]") {
  const Profile profile = load_profile("linuxcnc", Limits(), {});
  const auto errors_with = [&](double deviation) {
    const Toolpath toolpath{RapidToHeight{0}, RapidAcross{}, Feeds{{{{10, 3, 0}, 0, 100, deviation}}, 0.002}};
    return write_and_check(toolpath, profile, choose_precision(profile, false, 0.002, 50), {})
        .account.problems.errors();
  };
  CHECK(errors_with(0.0019) == 0);
  CHECK(errors_with(0.0021) == 1);
}

}  // namespace arcpost::test
