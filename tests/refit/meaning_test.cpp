#include "base/text.hpp"
#include "support/firmware.hpp"
#include "support/programs.hpp"

namespace arcpost::test {
namespace {

std::string case_program(const std::string& name) { return text_of(source("tests/refit/cases/" + name)); }

Result refit_case(const std::string& name, const std::string& settings = {}) {
  return refit_text(case_program(name), settings);
}

int moves_after(const Result& result) { return report_of(result)["after"]["feed_moves"]; }

/// Writes curves as short lines, in one of many spellings.
class Author {
 public:
  Author(Random& random, bool is_for_a_printer)
      : random_(random),
        is_modal_(!is_for_a_printer && random.one_in(2)),
        is_lower_(!is_for_a_printer && random.one_in(5)),
        gap_(random.pick({" ", " ", ""})),
        line_end_(random.pick({"\n", "\n", "\r\n", "\r\r\n", "\n\n"})),
        comment_(random.pick({"", "", is_for_a_printer ? " ; wall" : " (side)"})),
        whole_(random.pick({"", ".", ".000"})) {}

  void say(const std::string& line) {
    if (!line.empty()) text += (is_lower_ ? lower_case(line) : line) + line_end_;
    if (line.starts_with("G90") != line.starts_with("G91") && !contains(line, ".1"))
      incremental_ = line.starts_with("G91");
  }

  void go(const std::string& code, Vec3 to, const std::string& more = {}, bool has_y = true) {
    std::string line = code;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      to[axis] = std::round(1000 * to[axis]) / 1000;
      if (axis == 1 && !has_y) continue;
      const std::string digits = fmt::format("{:.3f}", to[axis] - (incremental_ ? at_[axis] : 0));
      if (axis == 0 || to[axis] != at_[axis] || code == "G0")
        line += (line.empty() ? "" : gap_) + "XYZ"[axis] + replace_all(digits, ".000", whole_);
    }
    at_ = to;
    say(line + replace_all(more, " ", gap_) + (code == "G0" ? "" : comment_));
  }

  /// `rest` gives the rest of a line from its length.
  template <typename Rest>
  void curve(const Plane& plane, const Rest& rest, bool has_y = true) {
    const double step = random_.pick({0.2, 0.5});
    const double turn = random_.pick({0.03, -0.1, 0.3});
    double heading = random_.between(0, 2 * pi);
    for (int i = 0, count = 5 + random_.below(40); i < count; ++i) {
      Vec3 to = at_ + plane.lifted(step * direction(heading += turn), 0);
      if (i + 1 == count) to = {std::round(to.x), std::round(to.y), to.z};
      go(is_modal_ && i > 0 ? "" : "G1", to, rest(norm(to - at_)), has_y);
    }
  }

  std::string text;

 private:
  Random& random_;
  bool is_modal_;
  bool is_lower_;
  std::string gap_;
  std::string line_end_;
  std::string comment_;
  std::string whole_;
  bool incremental_ = false;
  Vec3 at_;
};

/// Returns how many moves it saves.
std::size_t check_same_meaning(const std::string& program, const std::string& settings,
                               const std::vector<Firmware>& readings) {
  const Result result = refit_text(program, "tolerance=0.025 effort=2 " + settings);
  CAPTURE(settings, program, result.output);
  std::size_t saved = 0;
  for (const Firmware& firmware : readings) {
    const Outcome before = run_on(firmware, program);
    const Outcome after = run_on(firmware, result.output);
    CHECK(after.end_state == before.end_state);
    CHECK(after.extruded == Approx(before.extruded).margin(1e-9));
    CHECK(std::max(farthest_in_space(before.motions, after.motions),
                   farthest_in_space(after.motions, before.motions)) <= 0.0252);
    saved = before.motions.size() - after.motions.size();
  }
  return saved;
}

}  // namespace

TEST_CASE("A print keeps its path, its filament and its state under each firmware's rules", "[refit]") {
  using enum Firmware::Extrusion;
  std::size_t saved = 0;
  for (unsigned seed = 0; seed < cases(300); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Author author(random, true);
    author.say(random.pick({"", "START_JOB", "G28"}));
    author.say("G90");
    author.go("G0", {50, 50, 0.2}, " F900");
    double e = 0;
    for (int run = 0; run < 4; ++run) {
      for (int count = random.below(4); count > 0; --count)
        author.say(random.pick({"M82", "M83", "M83", "G90", "G90", "G91", "G92 E0", "G1 E-1", "T0", "; layer"}));
      // Whatever the modes say: slicers get them wrong too.
      const bool is_relative = random.one_in(2);
      author.curve(plane_xy, [&](double length) {
        return fmt::format(" E{:.5f}", is_relative ? 0.04 * length : e += 0.04 * length);
      });
    }
    author.say("G1 E1");
    const std::string machine =
        random.pick({"", "machine=marlin", "machine=smoothieware", "machine=klipper", "machine=reprapfirmware"});
    std::vector<Firmware> readings;
    for (const auto rule : {the_latest, m83_or_g91, m83_alone}) {
      if ((machine == "machine=klipper" && rule != m83_or_g91) ||
          (machine == "machine=reprapfirmware" && rule != m83_alone))
        continue;
      readings.insert(readings.end(), {{rule, false}, {rule, true}});
    }
    saved += check_same_meaning(author.text, machine, readings);
  }
  CHECK(saved > std::size_t{10} * cases(300));
}

TEST_CASE("A mill's or lathe's program keeps its path and its state under each reading", "[refit]") {
  std::size_t saved = 0;
  for (unsigned seed = 0; seed < cases(200); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Author author(random, false);
    const std::string machine = random.pick({"linuxcnc", "mach3", "haas", "grbl"});
    const bool is_lathe = random.one_in(5);
    for (const char* mode : {"G21", "G90", is_lathe ? "G18" : random.pick({"G17", "G18"}),
                             machine == "mach3" || machine == "linuxcnc" ? random.pick({"G90.1", "G91.1"}) : ""})
      author.say(random.one_in(3) ? "" : mode);
    author.go("G0", {20, is_lathe ? 0.0 : 10.0, 3}, " F300.", !is_lathe);
    for (int run = 0; run < 4; ++run) {
      author.say(random.pick({"", "", "G90", "G91", "S500", "F250."}));
      author.curve(
          is_lathe ? plane_zx : random.pick({plane_xy, plane_xy, plane_zx, plane_yz}),
          [](double /*length*/) { return std::string(); }, !is_lathe);
    }
    author.say("X1. M8");
    std::vector<Firmware> readings{{}};
    if (machine == "mach3") readings.push_back({.starts_with_absolute_centres = true});
    if (is_lathe) readings.push_back({.x_is_a_diameter = true, .first_plane = plane_zx});
    // A program with bare whole numbers is not for a machine that counts them in thousandths.
    if (!contains(upper_case(author.text), "X20 ") && !contains(upper_case(author.text), "X20Y") &&
        !contains(upper_case(author.text), "X20Z"))
      readings.push_back({.counts_thousandths = true});
    saved += check_same_meaning(author.text, "machine=" + machine, readings);
  }
  CHECK(saved > std::size_t{30} * cases(200));
}

TEST_CASE("An E whose mode is in doubt stays, with the reason", "[refit]") {
  const Result unstated = refit_case("unstated-m83.gcode");
  CHECK(unstated.output == case_program("unstated-m83.gcode"));
  CHECK_HAS(unstated.summary, "add M82 or M83, or give --extrusion");
  CHECK(refit_case("unstated-m83.gcode", "extrusion=relative").output.ends_with(" E0.5184\n"));
  const Result after_g90 = refit_case("g90-after-m83.gcode", "machine=marlin");
  CHECK(after_g90.output.ends_with("E100.51827\n"));
  CHECK_HAS(after_g90.summary, "firmwares read differently");
}

TEST_CASE("New lines are spelled as the old, and a long straight move stays straight", "[refit]") {
  const std::string program = case_program("fanuc-points.nc");
  CHECK_HAS(refit_text(program, "").output, "G1 Z-1. F100.\nG3 X0. Y10. I-10. J0. F300.\nG1 X-5.\nX-20.\nG0 Z5.\n");
  CHECK_HAS(refit_text(replace_all(lower_case(program), " ", ""), "").output, "\ng3x0.y10.i-10.j0.f300.\n");
  CHECK_HAS(refit_text(replace_all(replace_all(program, ". ", ".000 "), ".\n", ".000\n"), "").output,
            "G3 X0.000 Y10.000 I-10.000 J0.000 F300.000\n");
}

TEST_CASE("The firmware comes from the slicer's words, and its chords are warned of", "[refit]") {
  const std::string program = case_program("klipper-hole.gcode");
  const std::string body = replace_all(program.substr(program.find('\n') + 1), "SET_VELOCITY_LIMIT", "OTHER");
  std::string thumbnail;
  for (int i = 0; i < 9000; ++i) thumbnail += "; " + std::string(78, 'Q') + "\n";
  for (const std::string& text : {program, fmt::format("{}; gcode_flavor = klipper\n{}", thumbnail, body),
                                  fmt::format("{}{}; gcode_flavor = klipper\n", body, thumbnail)}) {
    const Result result = refit_text(text, "tolerance=0.05");
    CHECK(report_of(result)["machine"] == "klipper");
    CHECK_HAS(result.warnings, "stray by up to 0.134 mm");
    CHECK_HAS(result.summary, "[gcode_arcs]");
    CHECK_HAS(result.output, "G3 X99 Y100 I-1 J0 E0.10332\nG3 X101 Y100 I1 J0 E0.10332\n");
  }
  CHECK(report_of(refit_text(thumbnail + body, ""))["machine"] == "marlin");
  CHECK(report_of(refit_text("(Post Processor: grbl_post)\n" + case_program("blank-lines.ngc"), ""))["machine"] ==
        "grbl");
  CHECK(report_of(refit_text("(a box for my grbl board)\n" + case_program("blank-lines.ngc"), ""))["machine"] ==
        "linuxcnc");
}

TEST_CASE("A mode that the program never stated is not guessed in silence", "[refit]") {
  for (const auto& [name, settings] : {std::pair{"lathe-diameter.nc", "machine=fanuc"}, {"no-plane.ngc", ""}}) {
    const Result result = refit_case(name, settings);
    CHECK(result.output == case_program(name));
    CHECK_HAS(result.summary, "may be a lathe's program");
  }
  CHECK_HAS(refit_case("mach3-centres.tap", "machine=mach3").output, "G3 X50 Y60 R10.");
  CHECK_HAS(refit_case("mach3-centres.tap").summary, "states neither G90.1 nor G91.1");
  CHECK_HAS(refit_text(replace_all(case_program("no-plane.ngc"), "G0 X10", "G0 Y0 X10"), "").warnings,
            "states no plane");
}

TEST_CASE("A program for another controller than was assumed keeps its meaning", "[refit]") {
  std::string facets;
  for (int i = 1; i <= 24; ++i)
    facets += fmt::format("X{:.3f} Y{:.3f};\n", 10 * std::cos(i * pi / 48), 10 * std::sin(i * pi / 48));
  const std::string moves = "G17 G90 G0 X10. Y0. Z0.;\nG1 F99.;\n" + facets;
  const Result inches = refit_text("G70\n" + moves, "");
  CHECK(inches.output == "G70\n" + moves);
  CHECK_HAS(inches.summary, "to a Sinumerik means inches");
  CHECK_HAS(refit_text(moves + "X=IC(5)\n", "").output, ";\nG1 X0.;\nX=IC(5)\n");
  CHECK_HAS(refit_text("O1000 (POST: FANUC)\n" + moves, "").summary, "for fanuc");
  CHECK_HAS(refit_text("(fence post cap, Marlin logo)\n" + moves, "").summary, "for linuxcnc");
}

TEST_CASE("Ordinary files are refitted, and the reason for doing nothing is the true one", "[refit]") {
  const std::string spaced = case_program("blank-lines.ngc");
  CHECK(moves_after(refit_text(spaced, "")) == 2);
  CHECK_HAS(refit_text(replace_all(spaced, "\n\n", "\r\r\n"), "").output,
            "F100\r\r\nG3 X0 Y10 I-10.006 J-0.006\r\r\nG0 Z5\r\r\n");
  const Result commented = refit_case("commented.gcode");
  CHECK(moves_after(commented) == 2);
  CHECK(commented.output.ends_with(" E0.51816 ; wall\n"));
  CHECK(moves_after(refit_case("sixteen-sides.gcode", "tolerance=0.025")) == 2);
  CHECK(moves_after(refit_case("sixteen-sides.gcode", "tolerance=0.005")) == 16);
  const std::string start = "G21 G90 G17 G0 X0 Y0 Z0\nG1 F9\n";
  CHECK_HAS(refit_text(start + "X1 F10\nX2 F11\nX3 F12\n").summary, "parted from each other by a change of feed");
  CHECK_HAS(refit_text(start + "X1 (MSG,a)\nX2 (MSG,a)\nX3 (MSG,a)\n").summary, "for a message");
  CHECK_HAS(refit_text(start + "X1\nY1\nX2\n").summary, "already as few");
  // Spelled again, each of these would get three decimals.
  CHECK_HAS(refit_text("G21 G90 G17 G0 X0.000 Y0.000\nG1 F9\nX1.5\nX2.5\nY1.5\nX3.5\nY2.5\nX4.5\nY3.5\n").summary,
            "would grow in bytes");
}

}  // namespace arcpost::test
