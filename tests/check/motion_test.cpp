#include "base/text.hpp"
#include "interpret/runner.hpp"
#include "support/workspace.hpp"

namespace arcpost::test {
namespace {

double seconds_on(const std::string& machine, const std::string& limits, const std::string& program) {
  const Workspace folder;
  const std::filesystem::path profile =
      folder.write("m.toml", fmt::format("extends = '{}'\n[limits]\n{}\n", machine, limits));
  return report_of(check_text(program, with("machine=" + profile.string())))["seconds"];
}

}  // namespace

TEST_CASE("Each planner has its own limits", "[check]") {
  const std::string limits = "rapid = 6000\nacceleration = 100\nblocks_per_second = 1e6";
  // Both axes speed up at their own limit: 100 mm takes each 2 s.
  CHECK(seconds_on("grbl", limits, "G0 X100 Y100\n") == Approx(2));
  CHECK(seconds_on("linuxcnc", limits, "G61 G1 X100 Y100 F9000\nM2\n") > 2);
  // Grbl can always stop within 15 blocks, here 1.5 mm, and so stays near √(2 · 100 · 1.5) mm/s.
  std::string crumbs = "G91 G1 F6000\n";
  for (int i = 0; i < 2000; ++i) crumbs += "X0.1\n";
  CHECK(seconds_on("grbl", limits, crumbs) == Approx(200 / std::sqrt(300) + std::sqrt(300) / 100).epsilon(0.02));
  CHECK(seconds_on("klipper", limits, replace_all(replace_all(crumbs, "X", "G1 X"), "G91 ", "G91\n")) < 3.5);
  const std::string corner = "\nG1 X50 F3000\nY50\nG4 P0\nM2\n";
  CHECK(seconds_on("linuxcnc", limits, "G61" + corner) == Approx(3));
  CHECK(seconds_on("linuxcnc", limits, "G64 P2" + corner) < seconds_on("linuxcnc", limits, "G64 P0.01" + corner) - 0.2);
}

TEST_CASE("A journal gives the same account, however the program is divided", "[check]") {
  for (unsigned seed = 0; seed < cases(50); ++seed) {
    Random random(seed);
    Profile profile = load_profile(random.pick({"linuxcnc", "grbl", "marlin"}), Limits(), {});
    profile.limits.x = {0, 150};
    ProgramRunner at_once(profile);
    ProgramRunner later(profile);
    later.keep_a_log();
    for (int i = 0; i < 200; ++i) {
      const std::string line = random.one_in(5) ? random.pick({"G4 P0.5", "G0 Z5", "G0 X1 Z-1", "G20", "G21", "F-1"})
                                                : fmt::format("G1 X{} Y{:.3f} F3000", i, random.between(0, 1));
      at_once.run(line);
      later.run(line);
      for (ProgramRunner* runner : {&at_once, &later}) {
        if (i % 7 == 0) runner->report({NoteKind::deviation, Severity::wrong, "found by the caller"});
      }
      if (random.one_in(10)) later.post(later.take_log());
    }
    const auto facts_of = [](const RunTotals& totals) {
      std::string facts = fmt::format("{} {} {}", totals.seconds, totals.cut_length, totals.is_in_inches);
      for (const Note& problem : totals.problems.listed())
        facts += fmt::format("\n{} {} {}", problem.line, problem.count, problem.text);
      return facts;
    };
    const RunTotals totals = at_once.finish();
    CHECK(totals.seconds > 1);
    CHECK(facts_of(later.finish()) == facts_of(totals));
  }
}

TEST_CASE("Held in motion, the tolerance counts the firmware's chords", "[check]") {
  const Workspace folder;
  const std::filesystem::path dot = folder.write("dot.svg",
                                                 "<svg width='20mm' height='20mm' viewBox='0 0 20 20'><circle cx='10' "
                                                 "cy='10' r='0.6' fill='none' stroke='red'/></svg>");
  Options options = with("machine=klipper hold=motion");
  const Result plain = convert(dot, with("machine=klipper"));
  const Result held = convert(dot, options);
  CHECK_HAS(plain.warnings, "--hold motion");
  CHECK(report_of(held)["arcs"] == 0);
  for (const Motion& cut : cuts_in(held.output)) CHECK(std::abs(distance(cut.at(0.5).xy(), {10, 10}) - 0.6) <= 0.01);
  options.against = dot;
  CHECK(check_text(held.output, options).passed);
  // It runs each half as one line, through the centre.
  CHECK(report_of(check_text(plain.output, options))["deviation"].get<double>() == Approx(0.6).margin(0.01));
}

TEST_CASE("Held in motion, the tolerance counts blending", "[check]") {
  const Workspace folder;
  Options options = with("hold=motion");
  options.against = folder.write(
      "square.svg",
      "<svg width='50mm' height='50mm' viewBox='0 0 50 50'><path d='M5 5H45V45H5Z' fill='none' stroke='red'/></svg>");
  const std::string program = convert(options.against, with("hold=motion feed=3000")).output;
  CHECK(check_text(program, options).passed);
  CHECK(report_of(check_text(replace_all(program, "P0.001", "P0.2"), options))["deviation"].get<double>() ==
        Approx(0.2).margin(0.002));
  CHECK_HAS(convert(options.against, with("hold=motion machine=haas")).warnings, "holds only the program");
}

}  // namespace arcpost::test
