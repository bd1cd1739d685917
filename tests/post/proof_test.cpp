#include "app/repost/proof.hpp"

#include "base/text.hpp"
#include "interpret/flow.hpp"
#include "support/posting.hpp"

namespace arcpost::test {

TEST_CASE("The proof fails for each way in which a writer might break", "[post]") {
  const std::string input =
      "G21 G54\nT1 M6\nS1000 M3\nM8\nG0 X0 Y0\nG43 H1 Z5\nG1 Z-1 F100\nX10 F400\nG3 X20 I5 J0\nG2 I0 J4\nG4 P2\nG0 "
      "Z5\nM0\n"
      "T2 M6\nS2000 M3\nG0 X0 Y0\nG43 H2 Z5\nG98 G83 X3 Z-6 R1 Q2 F50\nG80\nG41 D2 G1 X20\nX30\nG40 X40\nM2\n";
  const auto proof_of = [&](const std::string& machine, const std::string& from, const std::string& to) {
    const Profile target = load_profile(machine, Limits());
    const bool compensates = target.accepts("G41");
    const std::string written = post_text(input, with("compensation=wear machine=" + machine)).output;
    CAPTURE(written, from);
    REQUIRE(contains(written, from));
    Proof proof(target, choose_precision(target, false, 0.01, 100), 0.01, {}, "part");
    Recorder recorder({.sink =
                           [&](const Action& action, std::size_t line) {
                             proof.expect({action, line});
                           },
                       .on_problem = [](const Note& /*problem*/) {},
                       .compensation = compensates ? Recording::Compensation::kept : Recording::Compensation::left_out,
                       .is_for_another_machine = true});
    std::string rest = input;
    run_whole_program([&](std::string& text) { return !(text = std::exchange(rest, {})).empty(); },
                      load_profile("linuxcnc", Limits()), {}, Limits(), {}, &recorder);
    return error_of<JobError>([&] {
      proof.run(replace_all(written, from, to));
      proof.finish();
    });
  };
  CHECK(proof_of("haas", "M30", "M30") == "no error");
  CHECK(proof_of("grbl", "M2", "M2") == "no error");
  for (const auto& [machine, from, to, cause] :
       std::vector<std::array<std::string, 4>>{{"haas", "G03", "G02", "part:9: "},
                                               {"haas", "G02", "G03", "part:10: "},
                                               {"haas", " F400.", "", "its feed is 100 mm/min, and not 400"},
                                               {"haas", "T2 M06\n", "", "it has tool 1, and not tool 2"},
                                               {"haas", "G01 X10.", "G00 X10.", "a cut has become a rapid"},
                                               {"haas", "Z-1.", "Z-1.02", "part:7: "},
                                               {"haas", "S2000", "S200", "spindle"},
                                               {"haas", "M08\n", "", "coolant"},
                                               {"haas", "G04 P2000\n", "", "dwell"},
                                               {"haas", "M0\n", "", "stop"},
                                               {"haas", "G54", "G55", "work offset"},
                                               {"haas", "Q2.", "Q3.", "another hole"},
                                               {"haas", "G41", "G42", "compensation"},
                                               {"haas", "G01 X40. G40\n", "", "it ends before this move"},
                                               {"haas", "M30", "G01 X9.\nM30", "a move that the input does not"},
                                               {"grbl", "tool 2)\nM0\n", "tool 2)\n", "pause for a tool"},
                                               {"grbl", "G1 Z-3\n", "G1 Z-4\n", "part:18: "}}) {
    CHECK_HAS(proof_of(machine, from, to), cause);
  }
}

}  // namespace arcpost::test
