#include "app/refit/unstated.hpp"

namespace arcpost {

UnstatedModes::UnstatedModes(const Profile& profile)
    : modes_(profile.codes.printer ? unstated_distance : unstated_units | unstated_distance | unstated_plane),
      has_y_(profile.codes.printer) {
  if (profile.codes.accepted.find("G90.1") != std::string::npos) modes_ |= unstated_centres;
}

void UnstatedModes::take(const Simulator& simulator) {
  const Command& command = simulator.command();
  has_y_ |= simulator.block().has('Y');
  // A Sinumerik's G70 and G700 mean inches. With P it is a lathe's finishing cycle.
  constexpr int inch_lengths = 700;
  constexpr int inch_everything = 7000;
  for (const Code& code : simulator.block().codes)
    may_be_in_inches_ |= code.letter == 'G' && (code.tenths == inch_lengths || code.tenths == inch_everything) &&
                         !simulator.block().has('P');
  may_be_in_inches_ &= !command.has(Group::units);
  if (command.only_moves()) return;
  for (const auto& [group, mode] : {std::pair{Group::units, unstated_units},
                                    {Group::distance, unstated_distance},
                                    {Group::plane, unstated_plane},
                                    {Group::centres, unstated_centres}}) {
    if (command.has(group)) modes_ &= ~static_cast<unsigned>(mode);
  }
  constexpr int radius_mode = 80;  // LinuxCNC's G8
  x_is_radius_ |= command[Group::diameter] == radius_mode;
}

std::string_view UnstatedModes::doubt() const {
  if (may_be_in_inches_) return "G70 before it, which to a Sinumerik means inches; choose the machine with -m";
  // There a circle in the numbers is an ellipse on the part, and the plane is G18 unless it says otherwise.
  const bool is_sure = has_y_ || (x_is_radius_ && (modes_ & unstated_plane) == 0);
  return is_sure ? "" : "no Y so far, so this may be a lathe's program, whose X is a diameter";
}

}  // namespace arcpost
