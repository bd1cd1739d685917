#include "app/refit/extruder.hpp"

#include <utility>

namespace arcpost {

Extruder::Extruder(ExtrusionRule rule, std::optional<bool> starts_relative) : rule_(rule), stated_(starts_relative) {}

std::optional<bool> Extruder::is_relative(bool under_g91) const {
  const std::optional<bool> by_either = under_g91 ? std::optional(true) : stated_;
  if (rule_ == ExtrusionRule::m83_or_g91) return by_either;
  if (rule_ == ExtrusionRule::m83_alone) return stated_;
  return by_either == stated_ && (!latest_ || latest_ == stated_) ? stated_ : std::nullopt;
}

Extruder::Push Extruder::take(const Simulator& simulator) {
  const Block& block = simulator.block();
  const Command& command = simulator.command();
  // The user's word covers the G90 of a program that never says more.
  if (command.has(Group::distance) && latest_) latest_ = simulator.modes().incremental;
  if (command.has(Group::extrusion)) stated_ = latest_ = simulator.modes().relative_extrusion;
  const bool sets_position = command[Group::once] == code::set_position;
  if (block.marks.macro || block.marks.jumps || block.has('T') ||
      (sets_position && (block.letters & letters_of("XYZ")) == 0))
    position_.reset();
  if (!block.has('E')) return {};
  const std::optional<double> before = std::exchange(position_, std::nullopt);
  const std::optional<bool> relative = is_relative(simulator.modes().incremental);
  if (block.unknown == 0 && (sets_position || (relative == false && simulator.move() != nullptr)))
    position_ = block['E'];
  if (!relative) {
    return {.doubt = stated_ ? "an E that firmwares read differently, as G90 or G91 disagrees with M82 or M83; state "
                               "that again after it"
                             : "an E that may be absolute or relative; add M82 or M83, or give --extrusion"};
  }
  if (*relative) return {0, block['E'], true};
  if (!before) return {.doubt = "an unknown start of E"};
  // If a macro has made E relative after all, equal values look like this.
  if (block['E'] == *before) return {.doubt = "an E that does not advance"};
  return {*before, block['E'] - *before, false};
}

}  // namespace arcpost
