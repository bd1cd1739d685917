#include "support/posting.hpp"

namespace arcpost::test {
namespace {

/// As posted for the machine, and from there for LinuxCNC again. Empty if the first post is refused, as `refusal` says.
std::string round_trip(const std::string& program, const std::string& machine, const std::string& settings,
                       std::string& refusal) {
  std::string there;
  Options options = with(settings + " machine=" + machine);
  if (contains(program, "G5.1")) options.drop = {"G10"};
  refusal = error_of([&] { there = post_text(program, options, "linuxcnc").output; });
  return there.empty() ? "" : post_text(there, with("machine=linuxcnc"), machine).output;
}

std::string random_mill_program(Random& random) {
  std::string program = random.one_in(4) ? "G20 G90 G54\n" : "G21 G90 G54\n";
  const double size = contains(program, "G20") ? 1 : 20;
  const auto number = [&](double low, double high) { return std::round(random.between(low, high) * size * 1e4) / 1e4; };
  for (int tool = 1; tool <= 3; ++tool) {
    program += fmt::format("T{0} M6\nS{0}000 M3\nG0 X{1} Y{2}\nG43 H{0} Z{3}\nF{4}\n", tool, number(-1, 1),
                           number(-1, 1), size / 2, number(5, 30));
    for (int i = 0; i < 8; ++i) {
      const double a = number(0.05, 0.5);
      const int kind = random.below(5);
      if (kind == 0) program += fmt::format("G1 X{} Y{} Z{}\n", number(-1, 1), number(-1, 1), number(-0.2, 0));
      if (kind == 1)
        program += fmt::format("G91 G{} X{} Y{} Z{} I{} P{}\nG90\n", 2 + random.below(2), a, -a, number(-0.1, 0), a,
                               1 + random.below(2));
      if (kind == 2)
        program += fmt::format("G91 {}{}\nG90 G17\n", random.pick({"G18 G2 I", "G19 G3 J", "G17 G3 J"}), a);
      if (kind == 3) program += fmt::format("G1 Z{}\nG4 P0.25\n", number(-0.2, 0));
      if (kind == 4)
        program += fmt::format("G0 Z{}\n{} {} X{} Y{} Z{} R{}\nX{}\nG80\n", size / 2, random.pick({"G98", "G99"}),
                               random.pick({"G81", "G82 P1", "G85", "G86 P0"}), number(-1, 1), number(-1, 1), -a,
                               size / 10, number(-1, 1));
    }
    program += fmt::format("G0 Z{}\n", size / 2);
  }
  return program + "M2\n";
}

}  // namespace

TEST_CASE("LinuxCNC's samples make the same cuts after a post for each mill and back", "[rs274]") {
  const std::string tools =
      "T1 P1 D0.125 Z0\nT2 P2 D0.0625 Z0\nT3 P3 D0.201 Z0\nT4 P5 D0.05 Z0\nT7 P6 D0.01 Z0\nT99999 P4 Z0\n";
  const Workspace folder;
  const std::string settings = "coolant=off spindle=1000 change_z=200 compensation=computer tool_units=inch tools=" +
                               folder.write("tools.tbl", tools).string();
  const std::vector<std::string> machines = mill_machines();
  std::size_t same = 0;
  for (const std::filesystem::directory_entry& file :
       std::filesystem::directory_iterator("/usr/share/linuxcnc/ncfiles")) {
    const std::string program = file.path().extension() == ".ngc" ? text_of(file.path()) : "";
    if (program.empty()) continue;
    std::optional<Interpreted> original;
    for (std::size_t i = 0; i < machines.size(); ++i) {
      // Each run of the interpreter takes its time, so a sample meets only some machines unless more cases are asked
      // for.
      if ((i + program.size()) % machines.size() >= cases(4)) continue;
      std::string refusal;
      CAPTURE(file.path(), machines[i]);
      const std::string back = round_trip(program, machines[i], settings, refusal);
      if (back.empty()) continue;
      if (!original) original = interpret(program, tools);
      const Interpreted result = interpret(back, tools);
      CAPTURE(result.message);
      CHECK(result.accepted);
      // The interpreter does not print a spline's moves.
      if (!original->accepted || contains(program, "G5.1")) continue;
      CHECK(gap_between_cuts(original->motions, result.motions) < 0.021);
      ++same;
    }
  }
  CHECK(same >= 16 * std::min<std::size_t>(cases(4), machines.size()));
}

TEST_CASE("Random programs make the same cuts after a post for any mill and back", "[rs274]") {
  const std::vector<std::string> machines = mill_machines();
  const std::string tools = "T1 P1 D0\nT2 P2 D0\nT3 P3 D0\n";
  for (unsigned seed = 0; seed < cases(24); ++seed) {
    Random random(seed);
    const std::string program = random_mill_program(random);
    const std::string& machine = machines[seed % machines.size()];
    CAPTURE(seed, machine, program);
    std::string refusal;
    const std::string back = round_trip(program, machine, "", refusal);
    REQUIRE(refusal == "no error");
    CHECK(gap_between_cuts(interpret(program, tools).motions, interpret(back, tools).motions) < 0.021);
  }
}

}  // namespace arcpost::test
