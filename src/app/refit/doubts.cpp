#include "app/refit/doubts.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "base/error.hpp"
#include "base/text.hpp"

namespace arcpost {
namespace {

constexpr std::size_t number_slots = 1U << 20U;

std::size_t slot_of(double number) { return static_cast<std::size_t>(std::fmod(std::abs(number), number_slots)); }

/// The line number after GOTO, M97 or M99; NaN if it is computed.
std::optional<double> jump_target(const Block& block, std::string_view line) {
  const std::string text = upper_case(line);
  if (const std::size_t word = text.find("GOTO"); word != std::string::npos) {
    std::string_view rest =
        std::string_view(text).substr(std::min(text.size(), text.find_first_not_of("GOTFBCN ", word)));
    return take_number(rest).value_or(NAN);
  }
  const bool returns = std::any_of(block.codes.begin(), block.codes.end(), [](const Code& code) {
    return code.letter == 'M' && (code.tenths == code::call_line || code.tenths == code::end_subprogram);
  });
  if (!returns || !block.has('P')) return std::nullopt;
  return (block.unknown & letter_bit('P')) != 0 ? NAN : block['P'];
}

}  // namespace

std::string_view Doubts::take(const Simulator& simulator, std::string_view line) {
  const Block& block = simulator.block();
  if (block.marks.jumps) take_jump(simulator, line);
  if (block.marks.fragile || !unsure_modes_.empty()) {
    for (const Group group : {Group::motion, Group::plane, Group::units, Group::distance, Group::centres}) {
      if (!simulator.command().has(group)) continue;
      if (block.marks.fragile) {
        unsure_modes_.insert(group);
      } else {
        unsure_modes_.erase(group);
      }
    }
  }
  const bool is_target = block.has('N') && (has_computed_jump_ || targets_.contains(block['N']));
  if (is_target) unsure_axes_ = all_axes;
  const std::string_view reason = take_position(simulator);
  if (is_target) return "a number that a jump may go to";
  return reason.empty() && !unsure_modes_.empty() ? "a mode that block delete may change" : reason;
}

std::string_view Doubts::take_position(const Simulator& simulator) {
  const Command& command = simulator.command();
  const int once = command[Group::once];
  if (command.has(Group::system) || command.has(Group::tool_length) || command.has(Group::tool_change) ||
      (once != code::none && once != code::dwell && once != code::set_position))
    unsure_axes_ = all_axes;
  const Axes named = simulator.named_axes();
  const bool is_absolute = !simulator.modes().incremental;
  const bool starts_unsure = is_absolute && (named & unsure_axes_) != 0;
  if (simulator.block().marks.fragile) {
    unsure_axes_ |= named;
  } else if (once == code::set_position ||
             (is_absolute && simulator.move() != nullptr && !command.has(Group::tool_length))) {
    unsure_axes_ &= ~named;
  }
  // The first move after G40 starts beside the line, and must be straight.
  const bool is_compensated = leaves_compensation_;
  leaves_compensation_ = simulator.modes().compensating || (leaves_compensation_ && (named & axes_xy) == 0);
  if (is_compensated) unsure_axes_ |= axes_xy & ~named;
  return is_compensated ? "cutter compensation" : (starts_unsure ? "an unknown start point" : "");
}

void Doubts::take_jump(const Simulator& simulator, std::string_view line) {
  const std::optional<double> target = jump_target(simulator.block(), line);
  if (!target) return;
  const bool is_computed = !std::isfinite(*target);
  if (!numbers_in_runs_.empty() && (is_computed || numbers_in_runs_[slot_of(*target)])) {
    throw JobError(
        fmt::format("line {} may jump back to a numbered move that refitting would merge; put a comment on that move, "
                    "which keeps it",
                    simulator.line()));
  }
  has_computed_jump_ |= is_computed;
  if (!is_computed) targets_.insert(*target);
}

void Doubts::note_in_run(double number) {
  numbers_in_runs_.resize(number_slots);
  numbers_in_runs_[slot_of(number)] = true;
}

}  // namespace arcpost
