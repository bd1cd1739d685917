#include "base/error.hpp"
#include "base/text.hpp"
#include "cam/lower/steps.hpp"

namespace arcpost {

Filling Filling::lower(SettingReader& in, CutSettings& cut) {
  if (in.machine.head == Head::torch || in.machine.head == Head::knife)
    fail_at(in.place("operation"), "a torch or a knife cannot fill; cut the outlines as profiles");
  if (in.machine.head == Head::spindle && cut.radius > 0)
    in.notes.warn(NoteKind::setting,
                  fmt::format("a fill takes the tool's centre to the edge, so the cutter cuts {} mm past it; to keep "
                              "the edge, use the operation pocket",
                              plain_number(cut.radius)));
  lower_passes(in, cut);
  Filling fill;
  if (in.read("stepover").share("stepover") && cut.radius == 0)
    fail_at(in.place("stepover"), "a share needs the tool's width; add `kerf` or `tool_diameter`, or give a length");
  if (!in.has("stepover") || in.given().share("stepover")) in.read(in.has("kerf") ? "kerf" : "tool_diameter");
  const double usual = cut.radius > 0 ? 2 * cut.radius : (in.machine.head == Head::laser ? 0.1 : 0.5);
  fill.stepover = in.read("stepover").share("stepover")
                      ? in.number("stepover") * 2 * cut.radius
                      : in.assumed("stepover", usual, "a fill's lines are {} mm apart");
  fill.angle = radians(in.number("fill_angle"));
  fill.crosses = in.is_on("fill_cross");
  if (in.machine.head != Head::laser) {
    in.ignore({"overscan"}, "");
  } else if (in.machine.has_inline_power) {
    constexpr double longest_assumed = 5;  // mm: more might run into the frame unawares
    const double speed = cut.speeds.feed / 60;
    const double run_up = std::ceil(10 * speed * speed / (2 * in.machine.acceleration)) / 10;
    fill.overscan = in.assumed("overscan", std::min(longest_assumed, run_up), "a fill runs on, dark, by {} mm");
    // Stopping and getting back to speed takes as long as running this far.
    fill.widest_gap = 2 * *fill.overscan + 2 * speed * speed / in.machine.acceleration;
  } else if (in.number("overscan") > 0) {
    in.notes.warn(NoteKind::setting, "this machine stops to switch its laser, so `overscan` is left out");
  }
  return fill;
}

}  // namespace arcpost
