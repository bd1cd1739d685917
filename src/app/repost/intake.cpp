#include "app/repost/intake.hpp"

#include <algorithm>
#include <bit>

#include "base/error.hpp"
#include "base/text.hpp"
#include "post/holes.hpp"
#include "post/values.hpp"

namespace arcpost {

void Intake::take(const Action& action, std::size_t line) {
  line_ = line;
  std::visit([&](const auto& kind) { put(kind); }, action);
}

void Intake::begin_moving() {
  has_moved_ = true;
  if (!has_called_a_tool_ && wishes_.tool_number) put(action::ToolChange{*wishes_.tool_number});
  if (!first_offset_ && wishes_.offset) put(action::WorkOffset{*wishes_.offset});
  // A change stops the spindle.
  pass(spindle_);
}

void Intake::check_cut(double feed) const {
  if (feed <= 0) fail("this cut has no feed; add one to the program");
  if (spindle_.turn != 0 && spindle_.speed <= 0 && target_.tool.kind == Head::spindle)
    fail("the spindle has no speed for this cut; give --spindle RPM");
}

void Intake::put(const Move& move) {
  if (!has_moved_) begin_moving();
  if (move.is_traced() && move.from == move.to && !move.is_arc()) return;
  move.rapid ? watch_for_a_dog_leg(move) : check_cut(move.feed);
  if (!move.rapid && move.is_sideways())
    top_of_the_cuts_ = std::max(top_of_the_cuts_, std::min(move.from.z, move.to.z));
  // LinuxCNC takes any feed for "as fast as it can", and others refuse so many digits.
  constexpr double beyond_any_machine = 1e5;  // mm/min
  if (!move.rapid && move.feed >= beyond_any_machine && !target_.is_linuxcnc()) {
    Move slowed = move;
    slowed.feed = std::min(target_.limits.rapid, beyond_any_machine - 1);
    notes_.warn(NoteKind::feed_limit,
                fmt::format("feeds that no machine has become the rapid speed of {}", target_.name));
    return put(slowed);
  }
  if (!is_placed_) return pass(move);
  if (wishes_.placing.flat.x_axis.y != 0 && std::popcount(move.known_to & axes_xy) == 1)
    fail("this move gives only one of X and Y, so it cannot be turned; give both");
  constexpr double accuracy = 1e-3;  // mm, of the lines for an arc that leaves its plane
  placed_.clear();
  wishes_.placing.place(move, accuracy, placed_);
  for (const Move& placed : placed_) pass(placed);
}

void Intake::watch_for_a_dog_leg(const Move& move) {
  if (has_named_a_dog_leg_ || source_.speaks_fanuc() == target_.speaks_fanuc() || move.known_from != all_axes ||
      std::min(move.from.z, move.to.z) >= top_of_the_cuts_)
    return;
  const Vec3 step = move.to - move.from;
  const double longest = std::max({std::abs(step.x), std::abs(step.y), std::abs(step.z)});
  constexpr double noticeable = 0.1;  // mm
  const auto bends = [&](double length) {
    return std::abs(length) > noticeable && std::abs(length) < longest - noticeable;
  };
  if (!bends(step.x) && !bends(step.y) && !bends(step.z)) return;
  has_named_a_dog_leg_ = true;
  notes_.warn(NoteKind::program,
              fmt::format("line {} has a rapid on several axes near the work, and more may follow; {} may run it as a "
                          "dog-leg, where {} goes straight",
                          line_, (source_.speaks_fanuc() ? source_ : target_).name,
                          (source_.speaks_fanuc() ? target_ : source_).name));
}

void Intake::put(action::Drill drill) {
  if (!has_moved_) begin_moving();
  Hole& hole = drill.hole;
  if (hole.exit == Hole::Exit::special)
    fail("this boring cycle stops or shifts its tool in a way that only {} has; use another cycle", source_.name);
  if (hole.exit != Hole::Exit::tap) {
    check_cut(hole.feed);
  } else if (drill.spindle.speed <= 0) {
    fail("the tap has no spindle speed; add one to the program");
  } else if (!drill.is_upright || !has_cycle_for(hole, target_) || target_.tool.kind != Head::spindle) {
    fail("{} cannot tap this hole; tap it by hand, or set `rigid_tap` in the profile of a machine that can",
         target_.name);
  }
  for (Move& stroke : drill.strokes) {
    stroke.from = wishes_.placing(stroke.from);
    stroke.to = wishes_.placing(stroke.to);
  }
  pass(std::move(drill));
}

void Intake::put(action::ToolChange change) {
  if (change.number < 0) {
    if (change.name.empty()) fail("this change names no tool that is known; give its T word a number");
    if (!wishes_.tool_number && !target_.change.call.empty())
      fail("the tool {} has no number; give --tool-number, or --tools with a tool of that name", excerpt(change.name));
    const int next = wishes_.tool_number.value_or(1) + static_cast<int>(numbers_by_name_.size());
    change.number = numbers_by_name_.try_emplace(change.name, next).first->second;
  } else if (wishes_.tool_number && !has_called_a_tool_ && change.number != *wishes_.tool_number) {
    fail("the program calls tool {} itself; leave --tool-number out", change.number);
  }
  has_called_a_tool_ = true;
  if (has_moved_ && change.number != wishes_.tool_number) spindle_.turn = 0;
  pass(change);
}

double Intake::speed_for(double written) const {
  if (target_.tool.kind == Head::laser) return written * target_.tool.full_power / source_.tool.full_power;
  if (written <= 0) return wishes_.speed.value_or(0);
  const Profile::ToolCodes& tool = source_.tool;
  const bool is_a_duty = mentions(tool.spindle_on, "{duty}") && written <= tool.full_power;
  return is_a_duty ? written / tool.full_power * tool.top_speed : written;
}

void Intake::put(action::Spindle spindle) {
  const Head head = target_.tool.kind;
  if (spindle.turn != 0 && is_passive(head))
    fail("{} has no spindle to start; give --tool spindle if yours has", target_.name);
  // On a laser M4 eases the power in corners, to nothing at rest. Where every move has its power, that alone counts.
  if (head == Head::laser && source_.tool.power_on_moves) spindle.turn = spindle.speed > 0 ? -1 : 0;
  is_dark_at_rest_ = spindle.turn < 0;
  if (head == Head::laser && spindle.turn > 0 && mentions(target_.tool.laser_on, "M4"))
    notes_.assume("machine",
                  fmt::format("{} eases the power in corners (M4), where the input holds it (M3)", target_.name));
  if (head != Head::spindle) spindle.turn = std::abs(spindle.turn);
  if (spindle.turn < 0 && !target_.accepts("M4")) fail("{} cannot reverse its spindle", target_.name);
  spindle.speed = speed_for(spindle.speed);
  if (head == Head::spindle && mentions(target_.tool.spindle_on, "{duty}") && spindle.speed > target_.tool.top_speed)
    notes_.warn(NoteKind::spindle, fmt::format("the spindle of {} turns at {} rpm at most, which is less than the "
                                               "input asks for at these feeds; see `top_speed` in the profile",
                                               target_.name, plain_number(target_.tool.top_speed)));
  pass(spindle_ = spindle);
}

void Intake::pass_in_the_dark(const Action& action) {
  const bool is_lit = target_.tool.kind == Head::laser && spindle_.turn != 0;
  if (is_lit) pass(action::Spindle{0, spindle_.speed});
  pass(action);
  if (is_lit) pass(spindle_);
}

void Intake::put(action::Wait wait) {
  if (is_dark_at_rest_) return pass_in_the_dark(wait);
  if (target_.tool.kind == Head::laser && spindle_.turn != 0 && target_.tool.power_on_moves)
    fail("{} cannot light its beam at rest, so it cannot pierce here; take the dwell out", target_.name);
  pass(wait);
}

void Intake::put(action::Coolants coolants) {
  if (wishes_.coolant && coolants.on != 0) coolants.on = action::bit_of(*wishes_.coolant);
  for (const Coolant coolant : action::all_coolants) {
    if ((coolants.on & action::bit_of(coolant)) != 0 && coolant_lines(target_.coolant, coolant).empty())
      fail("{} has no code for {} coolant; give --coolant to choose another, or off", target_.name,
           coolant == Coolant::flood ? "flood" : (coolant == Coolant::mist ? "mist" : "air"));
  }
  pass(coolants);
}

void Intake::put(action::WorkOffset offset) {
  const bool is_another = first_offset_ && offset.index != *first_offset_;
  if (!first_offset_) first_offset_ = offset.index;
  if (wishes_.offset && is_another) fail("this is the program's second work offset; leave --work-offset out");
  offset.index = wishes_.offset.value_or(offset.index);
  const Lines& lines = target_.program.offset;
  constexpr int plain_offsets = 6;
  const bool has_it = offset.index < plain_offsets && !lines.empty() &&
                      (!mentions(lines, "{offset}") || target_.accepts(fmt::format("G{}", 54 + offset.index)));
  if (has_it) return pass(offset);
  if (offset.index != 0)
    fail("{} has no such work offset{}", target_.name, is_another ? "" : "; give --work-offset G54");
  notes_.assume("work_offset", fmt::format("{} has no work offsets, so its one zero stands for G54", target_.name));
}

void Intake::put(action::CutterSide side) {
  if (is_mirrored()) side.side = -side.side;
  if (side.entry != 0 && target_.dialect != Dialect::gcode)
    fail("{} compensates only by the tool in the spindle, and not by D{}; give --compensation computer and --tools",
         target_.name, side.entry);
  pass(side);
}

}  // namespace arcpost
