// The simulator against LinuxCNC's own interpreter, on random programs that are valid or nearly so.
#include "interpret/simulator.hpp"
#include "interpret/text/line_reader.hpp"
#include "support/workspace.hpp"

namespace arcpost::test {
namespace {

class ProgramMaker {
 public:
  ProgramMaker(unsigned seed, const Profile& profile) : random_(seed), follower_(profile) {}

  std::string make() {
    add(random_.one_in(20) ? "G0 X0 Y0 Z0 G80" : "G0 X0 Y0 Z0 F100");
    const int damaged = random_.below(24);
    for (int i = 0; i < 14; ++i) {
      std::string line = random_.one_in(3) ? mode() : (random_.one_in(2) ? straight() : arc());
      if (i == damaged) damage(line);
      add(respelled(line));
    }
    if (!random_.one_in(30)) add(random_.pick({"M2", "M30"}));
    return text_;
  }

 private:
  /// The simulator only keeps track of where arcs must start; if it is wrong, the interpreter refuses them.
  void add(const std::string& line) {
    follower_.run(line);
    text_ += line + "\n";
  }

  std::string word(char letter, double value) {
    return fmt::format(" {}{:.{}f}", letter, value, random_.pick({3, 4, 4, 6}));
  }

  std::string mode() {
    return random_.pick({"G17",           "G18",       "G19",     "G20",     "G21",
                         "G90",           "G91",       "G90.1",   "G91.1",   "G92 X1 Y2",
                         "G92 Z0",        "G92.1",     "G92.2",   "G92.3",   "G10 L2 P1 X3 Z-1",
                         "G10 L20 P2 Y4", "G55",       "G54",     "G4 P0.1", "M3 S900",
                         "M5 M8",         "G64 P0.01", "G61",     "(note)",  "; note",
                         "F250.5",        "G94 F50",   "G40 G49", "G52 X2",  "#3=[1+2*3] #<w>=2",
                         "T1 M6"});
  }

  std::string straight() {
    std::string line = random_.pick({"G0", "G1", "G01", "G1", follower_.modes().motion <= code::line ? "" : "G00"});
    for (const char axis : {'X', 'Y', 'Z'}) line += random_.one_in(3) ? "" : word(axis, random_.between(-50, 50));
    return random_.one_in(25) ? "G0 X[2**3-cos[60]] Y-[#3/2]" : line;
  }

  std::string arc() {
    const Modes& modes = follower_.modes();
    const Plane& plane = modes.plane;
    const Vec2 start = plane.flat(follower_.programmed());
    const double radius = random_.pick({0.0013, 0.05, 3.0, 3.0, 40.0, 40.0, 4000.0}) * random_.between(0.9, 1.1);
    const Vec2 centre = start + radius * direction(random_.between(0, 2 * pi));
    const double error =
        random_.one_in(8) ? random_.pick({0.0028, 0.028, 0.001 * radius, 2.8}) * random_.between(-1.2, 1.2) : 0;
    const Vec2 end = centre + (radius + error) * direction(random_.between(0, 2 * pi));
    const Vec2 written = modes.incremental ? end - start : end;
    const Vec2 offset = modes.absolute_centres ? centre : centre - start;
    std::string line = random_.pick({"G2", "G3", "G02"});
    if (!random_.one_in(15)) line += word("XYZ"[plane.first], written.x) + word("XYZ"[plane.second], written.y);
    if (random_.one_in(4)) line += word("XYZ"[plane.normal], random_.between(-5, 5));
    if (random_.one_in(5))
      return line + word('R', random_.pick({radius, -radius, radius,
                                            std::max(0.001, distance(start, end) / 2 -
                                                                random_.between(-0.001, 0.002) / modes.mm_per_unit)}));
    return line + word("IJK"[plane.first], offset.x) + word("IJK"[plane.second], offset.y) +
           (random_.one_in(8) ? " P2" : "");
  }

  void damage(std::string& line) {
    if (random_.one_in(4) && !line.empty()) return void(line.erase(random_.below(static_cast<int>(line.size())), 1));
    line += random_.pick({" X1",    " G1", " G0",   " G17", " K1",     " I1",  " R2",  " P1.5", " P0",
                          " Q1",    " L2", " H1",   " D1",  " E1",     " F-1", " F0",  " S-5",  " M3 M4",
                          " M12",   " G6", " G1.5", " G80", " G92",    " G4",  " G94", " G93",  " N5",
                          " (a(b)", " (a", " )",    " Y",   " Z1.2.3", " $",   " U1",  " T1.5"});
  }

  std::string respelled(std::string line) {
    if (random_.one_in(6)) std::erase(line, ' ');
    if (random_.one_in(6)) line = lower_case(line);
    return random_.one_in(8) ? "N10 " + line : line;
  }

  Random random_;
  Simulator follower_;
  std::string text_;
};

}  // namespace

TEST_CASE("check gives rs274's verdict and end points", "[rs274]") {
  const Profile profile = load_profile("linuxcnc", Limits());
  unsigned accepted = 0;
  for (unsigned seed = 0; seed < cases(2000); ++seed) {
    const std::string program = ProgramMaker(seed, profile).make();
    Simulator simulator(profile);
    std::string refusal;
    bool is_complete = true;
    std::vector<Move> moves;
    for (std::string_view rest = program; !rest.empty() && refusal.empty();) {
      simulator.run(take_line(rest).text);
      for (const Note& problem : simulator.block().problems) {
        if (problem.severity == Severity::refused) refusal = fmt::format("line {}: {}", problem.line, problem.text);
        is_complete = is_complete && problem.severity != Severity::unsimulated;
      }
      if (simulator.move() != nullptr && refusal.empty()) moves.push_back(*simulator.move());
    }
    if (!is_complete) continue;
    Interpreted run = interpret(program);
    CAPTURE(seed, program, refusal, run.message);
    CHECK(run.accepted == (refusal.empty() && !simulator.finish()));
    accepted += run.accepted ? 1 : 0;
    // It prints four decimals, of an inch too, for the move and for each of two offsets.
    constexpr double printed = 7e-3;
    std::erase_if(run.motions, [&](const Motion& motion) {
      return motion.sweep == 0 && norm(motion.to - motion.from) < 2 * printed;
    });
    std::erase_if(moves, [&](const Move& move) { return !move.is_arc() && norm(move.to - move.from) < 2 * printed; });
    CHECK(moves.size() == run.motions.size());
    for (std::size_t i = 0; i < std::min(moves.size(), run.motions.size()); ++i) {
      CAPTURE(moves[i].line);
      CHECK(norm(moves[i].to - run.motions[i].to) < printed);
      if (moves[i].is_arc()) CHECK(distance(moves[i].centre, run.motions[i].centre) < printed);
      if (moves[i].is_arc() && moves[i].radius > 1 && std::abs(std::remainder(moves[i].sweep, 2 * pi)) > 0.05)
        CHECK(moves[i].sweep == Approx(run.motions[i].sweep).margin(0.02));
    }
  }
  CHECK(accepted > cases(2000) / 8);
  CHECK(accepted < cases(2000) * 7 / 8);
}

}  // namespace arcpost::test
