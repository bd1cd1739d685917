#include "interpret/firmware_traps.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"

namespace arcpost {
namespace {

void warn_of_trap(Block& block, std::string text) {
  block.complain(NoteKind::firmware, std::move(text), Severity::warning);
}

}  // namespace

FirmwareTraps::FirmwareTraps(const Profile& profile)
    : profile_(profile), is_qtplasmac_(mentions(profile.torch.small_hole_on, "M67 E3")) {}

void FirmwareTraps::see_probe(double feed) {
  probe_feed_ = feed;
  if (profile_.descends_from_grbl()) on_steps_ = all_axes;
}

void FirmwareTraps::see_codes(Block& block, const Command& command, const Modes& modes, double dwell) {
  see_zero(block, command);
  if (profile_.tool.kind == Head::laser) see_laser(block, command, modes, dwell);
  if (is_qtplasmac_) see_plasma(block, command);
}

void FirmwareTraps::see_zero(Block& block, const Command& command) {
  const int once = command[Group::once];
  const bool sets_it_here =
      once == code::set_position || (once == code::set_system && block.has('L') && block['L'] == 20);
  const double speed = probe_feed_ / 60;
  const double overrun = speed * speed / (2 * profile_.limits.acceleration);
  constexpr double noticeable_overrun = 0.05;  // mm
  if (sets_it_here && overrun > noticeable_overrun && !block.marks.computed)
    warn_of_trap(block, fmt::format("the zero is set where the probe has stopped, about {} mm past its trip; back off, "
                                    "and probe again slowly first",
                                    plain_number(overrun, 2)));
  if (once == code::set_system && sets_it_here && probe_feed_ > 0 && profile_.codes.grbl && ++stored_offsets_ == 2)
    warn_of_trap(
        block, "each G10 after a probe writes Grbl's EEPROM, which wears it and can lose bytes of the stream; use G92");
}

void FirmwareTraps::see_laser(Block& block, const Command& command, const Modes& modes, double dwell) {
  const bool is_on_a_feed = block.has('S') && (block.letters & letters_of("XYZ")) != 0 && modes.motion != code::rapid;
  if (profile_.is_linuxcnc() && is_on_a_feed && modes.spindle_on && !command.has(Group::spindle))
    warn_of_trap(block,
                 "LinuxCNC stops for each S word, so the beam lights at rest and burns there; use M67, or switch it "
                 "between moves");
  if (!profile_.is_marlin()) return;
  if (command.has(Group::spindle)) lit_seconds_ = 0;
  if (!modes.spindle_on || dwell == 0) return;
  if (lit_seconds_ < marlin_laser_timeout && lit_seconds_ + dwell >= marlin_laser_timeout)
    warn_of_trap(block,
                 "Marlin puts the laser out after 1 s at rest, until the next M3, so what follows is not cut; repeat "
                 "M3 between shorter dwells");
  lit_seconds_ += dwell;
}

void FirmwareTraps::see_plasma(Block& block, const Command& command) {
  constexpr int with_the_move = 670, at_once = 680, material = 1900;  // M67, M68 and M190
  constexpr double speed_output = 3, least_percent = 10;
  const int output = command[Group::other_m];
  if ((output == with_the_move || output == at_once) && block.has('E') && block['E'] == speed_output &&
      block.has('Q') && block['Q'] > 0 && block['Q'] < least_percent)
    warn_of_trap(block,
                 "QtPlasmaC 2.9 takes a speed under 10% for 100%, so this is cut at full speed; give 10% or more");
  has_a_material_ = has_a_material_ || command[Group::harmless] == material;
  if (block.has('F') && !block.marks.computed && std::exchange(has_a_material_, false))
    warn_of_trap(block,
                 "this F stands in place of the feed of the material that M190 selects; leave the feed to the "
                 "material, unless that is meant");
}

void FirmwareTraps::see_move(Block& block, const Move& move, Axes named) {
  probe_feed_ = lit_seconds_ = 0;
  // Half a step at 40 steps/mm, on both axes, is under Grbl's thousandth of a radius larger than this.
  constexpr double safe_radius = 18;  // mm
  if (move.is_arc() && !block.has('R') && move.radius < safe_radius && (on_steps_ & ~axis_bit(move.plane.normal)) != 0)
    warn_of_trap(block,
                 "after a probe Grbl takes its place from its step counts, so this arc's start may be off and get "
                 "error:33; repeat G0 X Y after the probe");
  on_steps_ &= ~named;
}

}  // namespace arcpost
