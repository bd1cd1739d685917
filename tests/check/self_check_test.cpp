#include "app/commands/self_check.hpp"

#include "support/workspace.hpp"

namespace arcpost::test {

namespace {

/// Sets up, and goes to the zero.
Toolpath opening_steps(double tolerance = 0.002) {
  return {Setup{.tolerance = tolerance}, Move{.known_to = all_axes, .rapid = true}};
}

Move feed_between(const Vec3& from, const Vec3& to, double deviation = 0) {
  return {.from = from, .to = to, .known_from = all_axes, .known_to = all_axes, .deviation = deviation, .feed = 100};
}

}  // namespace

TEST_CASE("Moves in any plane are read back as they were written", "[check]") {
  const std::string machine = GENERATE("linuxcnc", "grbl", "fanuc", "heidenhain");
  const Plane plane = GENERATE(plane_xy, plane_zx, plane_yz);
  const double bulge = GENERATE(0.3, -0.6);
  const Profile profile = load_profile(machine, Limits(), {});
  Move arc = feed_between({0, 0, 0}, plane.lifted({8, 6}, 0));
  arc.plane = plane;
  arc.bend(bulge);
  Toolpath toolpath = opening_steps(0.004);
  toolpath.emplace_back(arc);
  double length = 0;
  Vec3 end;
  const CheckedProgram program =
      write_and_check(stream_of(toolpath), profile, choose_precision(profile, false, 0.004, 50), {},
                      [&](const Move& move, const Intent* intent) {
                        if (intent == nullptr) return;
                        CHECK((!move.is_arc() || move.plane == plane));
                        length += move.length();
                        end = move.to;
                      });
  CAPTURE(program.text);
  CHECK(program.totals.problems.errors() == 0);
  // The chord is 10 long, and an arc is its chord times half its sweep over the sine of that.
  const double half_sweep = 2 * std::atan(bulge);
  CHECK(length == Approx(10 * half_sweep / std::sin(half_sweep)).margin(0.01));
  CHECK(norm(end - arc.to) < 1e-3);
}

TEST_CASE("A move that has used more than its tolerance fails the program", "[check]") {
  const Profile profile = load_profile("linuxcnc", Limits(), {});
  const auto errors_with = [&](double deviation) {
    Toolpath toolpath = opening_steps();
    toolpath.emplace_back(feed_between({}, {10, 3, 0}, deviation));
    return write_and_check(stream_of(toolpath), profile, choose_precision(profile, false, 0.002, 50), {})
        .totals.problems.errors();
  };
  CHECK(errors_with(0.0019) == 0);
  CHECK(errors_with(0.0021) == 1);
}

TEST_CASE("One long path is written in parts, and checked to its end", "[check]") {
  const Profile profile = load_profile("linuxcnc", Limits(), {});
  const Precision precision = choose_precision(profile, false, 0.002, 500);
  Toolpath toolpath = opening_steps();
  const auto corner = [](int i) { return Vec3{0.05 * i, i % 2 * 3.0, 0}; };
  for (int i = 1; i <= 10000; ++i)
    toolpath.emplace_back(feed_between(corner(i - 1), corner(i), i < 10000 ? 0 : 0.0021));
  std::size_t most_moves = 0;
  write_program(stream_of(toolpath), profile, precision, {},
                [&](ProgramPart& part) { most_moves = std::max(most_moves, part.intents.size()); });
  CHECK(most_moves < 5000);
  const RunTotals totals = write_and_check(stream_of(toolpath), profile, precision, {}).totals;
  CHECK(totals.straight_feeds == 10000);
  CHECK(totals.problems.errors() == 1);
}

}  // namespace arcpost::test
