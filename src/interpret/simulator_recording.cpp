// What the simulator tells a recorder, and what it finds that no action can say.

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "engine/geometry/box.hpp"
#include "interpret/simulator.hpp"

namespace arcpost {
namespace {

bool is_listed_in(const std::vector<Code>& codes, Code code) {
  return std::ranges::any_of(codes,
                             [&](Code other) { return other.letter == code.letter && other.tenths == code.tenths; });
}

/// Whether one of these lines starts with the M code.
bool starts_a_line(const Lines& lines, Code code) {
  return std::ranges::any_of(lines, [&](std::string_view line) {
    if (!line.starts_with('M')) return false;
    line.remove_prefix(1);
    return take_number(line) == code.tenths / 10.0;
  });
}

}  // namespace

void Simulator::record(Action action) { recorder_->add(std::move(action), ++chances_to_change_, line_); }

void Simulator::deliver_actions() {
  recorder_->mm_per_unit = modes_.mm_per_unit;
  recorder_->has_applied_compensation |= compensator_.is_on();
  recorder_->has_computed |= block_.marks.computed || command_.has(Group::call) || saved_.size() > 1;
  recorder_->deliver(moves(), corners_.holds() || compensator_.is_on());
}

void Simulator::record_comment() {
  if (block_.comment.empty()) return;
  if (const std::string_view text = trim(std::exchange(block_.comment, {})); !text.empty())
    record(action::Comment{std::string(text)});
}

void Simulator::settle_listed_codes() {
  record_comment();
  const Recording& recording = recorder_->recording;
  if (recording.kept_codes.empty() && recording.dropped_codes.empty()) return;
  const bool has_a_g_code = std::ranges::count(block_.codes, 'G', &Code::letter) > 0;
  block_.take_codes([&](Code code) {
    const bool is_kept = is_listed_in(recording.kept_codes, code);
    if (!is_kept && !is_listed_in(recording.dropped_codes, code)) return false;
    if (is_kept && !reader_.takes(code)) return false;
    std::string words = code.name();
    for (const char letter : {'E', 'L', 'P', 'Q'}) {
      if (block_.has(letter) && !has_a_g_code) words += fmt::format(" {}{}", letter, plain_number(block_[letter]));
    }
    if (is_kept) record(action::KeptCode{words});
    if (!has_a_g_code) block_.drop(letters_of("ELPQ"));
    if (code.letter == 'G') block_.drop(code.tenths == code::call_tool_length ? letters_of("H") : ~letters_of("FSTN"));
    return true;
  });
}

void Simulator::record_tool_change() {
  record(action::ToolChange{static_cast<int>(std::clamp(tool_, -1.0, 1e9)), next_tool_name_});
  recorder_->spindle.turn = 0;
  if (!recorder_->recording.is_for_another_machine) return;
  // An industrial control's changer takes the tool up by itself.
  if (profile_.change.is_expected) lose(axis_bit(2));
  recorder_->stale |= std::exchange(known_, 0);
}

void Simulator::record_m_codes(bool is_after_the_move) {
  unsigned on = recorder_->coolants;
  for (const Code code : block_.codes) {
    if (code.letter != 'M') continue;
    constexpr int optional_stop = 10, mist = 70, coolant_off = 90, rigid_tap = 290, save_modes = 700, last_saving = 730;
    const int tenths = code.tenths;
    if (tenths == mist || tenths == code::flood) {
      on |= action::bit_of(tenths == mist ? Coolant::mist : Coolant::flood);
    } else if (tenths == coolant_off) {
      if (is_after_the_move || profile_.codes.strict) on = 0;
    } else if (starts_a_line(profile_.coolant.air, code) || starts_a_line(profile_.coolant.air_off, code)) {
      on = starts_a_line(profile_.coolant.air, code) ? on | action::bit_of(Coolant::air)
                                                     : on & ~action::bit_of(Coolant::air);
    } else if (tenths <= optional_stop || starts_a_line(profile_.change.pause, code)) {
      if (is_after_the_move) record(action::Stop{tenths == optional_stop});
    } else if (!is_after_the_move) {
      const bool is_followed = tenths <= code::change_tool || tenths == code::end_and_rewind ||
                               tenths == command_[Group::call] || starts_a_line(profile_.program.footer, code) ||
                               (tenths == rigid_tap && profile_.tool.rigid_tap == RigidTap::m29) ||
                               (tenths >= save_modes && tenths <= last_saving && profile_.is_linuxcnc());
      if (!is_followed) block_.skip(code.name());
    }
  }
  if (std::exchange(recorder_->coolants, on) != on) record(action::Coolants{on});
}

void Simulator::record_modes(bool is_after_the_move, double dwell) {
  if (!is_after_the_move) {
    name_what_actions_lack();
    record_length();
    if (block_.has('T') || !block_.tool_name.empty()) next_tool_name_ = block_.tool_name;
    if (command_.has(Group::tool_change)) record_tool_change();
    if (command_.has(Group::system) || block_.extra_offset > 0) record_offset();
  }
  // On an industrial control, M5 and M9 act after the move in their block.
  const action::Spindle spindle{!modes_.spindle_on ? 0 : (modes_.spindle_reversed ? -1 : 1), modes_.speed};
  const bool acts_first = profile_.codes.strict || profile_.codes.printer;
  if ((spindle.turn != 0 || is_after_the_move || acts_first) && spindle != recorder_->spindle)
    record(recorder_->spindle = spindle);
  record_m_codes(is_after_the_move);
  if (dwell > 0) record(action::Wait{dwell});
}

void Simulator::record_offset() {
  const int index = static_cast<int>(offsets_.system());
  const int before = std::exchange(recorder_->offset, index);
  if (before == index) return;
  record(action::WorkOffset{index});
  if (recorder_->recording.is_for_another_machine && std::max(before, 0) != index) known_ = recorder_->stale = 0;
}

void Simulator::name_what_actions_lack() {
  const int once = command_[Group::once];
  if (once == code::set_system || once == code::home + 1 || once == code::second_home + 1)
    block_.skip(Code{'G', once}.name());
  if (block_.marks.sets_the_machine) block_.skip("a value that is stored in the machine");
  if (command_[Group::tool_length] > code::call_tool_length && command_[Group::tool_length] != code::no_tool_length)
    block_.skip(Code{'G', command_[Group::tool_length]}.name());
  if (block_.has('H') && block_['H'] != 0 && block_['H'] != tool_ && !command_.has(Group::compensation))
    block_.skip("G43");
  if (profile_.dialect == Dialect::sinumerik && block_.has('D') && block_['D'] > 1) block_.skip("a tool's second edge");
  if (block_.has('T') && block_['T'] != std::rint(block_['T'])) block_.skip("an indexed tool");
  if (modes_.holds_surface_speed) block_.skip("G96, which gives no spindle speed but the surface's");
  if (block_.marks.turns_the_spindle) block_.skip("a thread or a tap outside a cycle");
  if (block_.has('E') && profile_.codes.printer) block_.skip("a printer's extrusion");
}

void Simulator::record_home(Axes named) {
  if (recorder_ == nullptr) return;
  const bool is_fed = command_[Group::once] == code::machine_move && modes_.motion != code::rapid &&
                      (language_ == nullptr || (command_.has(Group::motion) && (named & axes_xy) != 0));
  if (is_fed) block_.skip("a feed move in machine coordinates");
  if ((block_.letters & letters_of("ABCUVW")) != 0) block_.skip("rotary and other extra axes");
  if (named != 0 && (named & axis_bit(2)) == 0 && (known_ & axis_bit(2)) != 0 && place().z < 0)
    block_.skip("a sideways move in machine coordinates, under Z0");
  constexpr double near_the_top = 30;  // mm
  if (command_[Group::once] == code::machine_move && block_.has('Z') &&
      block_['Z'] * modes_.mm_per_unit < -near_the_top)
    block_.complain(NoteKind::assumption, "this move to a height of the machine is taken for a retract",
                    Severity::warning);
  release_corner();
  record(action::GoHome{});
  if (!recorder_->recording.is_for_another_machine) return;
  recorder_->stale |= known_ & axis_bit(2);
  known_ &= axes_xy;
}

void Simulator::record_start(Axes needed, bool is_rapid) {
  if (!recorder_->recording.is_for_another_machine || known_ == all_axes) return;
  if (const Axes back = recorder_->stale & ~known_ & ~lost_ & (is_rapid ? needed : all_axes); back != 0) {
    const Vec3 at = place();
    record(Move{.from = at, .to = at, .known_from = known_, .known_to = known_ | back, .rapid = true, .line = line_});
    known_ |= back;
  }
  if ((needed & ~known_) != 0 || (!is_rapid && (lost_ & ~named_axes()) != 0))
    block_.skip("a move that counts from where the tool stands, which only the machine knows");
}

void Simulator::record_length() {
  const bool is_sinumerik = profile_.dialect == Dialect::sinumerik;
  const char entry = is_sinumerik ? 'D' : 'H';
  const bool cancels =
      command_[Group::tool_length] == code::no_tool_length || (block_.has(entry) && block_[entry] == 0);
  Recorder::Length& length = recorder_->length;
  if (command_.has(Group::tool_change)) length = is_sinumerik ? Recorder::Length::called : Recorder::Length::not_called;
  if (cancels && length == Recorder::Length::called) length = Recorder::Length::cancelled;
  if (!cancels && (command_.has(Group::tool_length) || block_.has(entry))) length = Recorder::Length::called;
}

void Simulator::record_aim() {
  if (recorder_->length == Recorder::Length::cancelled && block_.has('Z'))
    block_.skip("a move in Z after the tool's length is cancelled, whose height only the machine knows");
  if (known_ == all_axes) return;
  const Axes steps = ((modes_.incremental ? all_axes : block_.incremental >> static_cast<unsigned>('X' - 'A')) &
                      ~(block_.absolute >> static_cast<unsigned>('X' - 'A'))) &
                     named_axes();
  const bool bends = modes_.motion > code::line;
  record_start(steps | (bends ? named_axes() | (all_axes & ~axis_bit(modes_.plane.normal)) : 0),
               modes_.motion == code::rapid);
}

void Simulator::record_cycle_start() {
  const Axes along = axis_bit(modes_.plane.normal);
  const Axes given = modes_.incremental ? 0 : named_axes() & ~along;
  record_start(all_axes & ~given, true);
  // A step learns an axis only by moving it.
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if ((given & ~known_ & axis_bit(axis)) != 0) position_[axis] = std::nextafter(position_[axis], infinity);
  }
}

void Simulator::record_hole(const Hole& hole, double speed) {
  if (modes_.compensating) block_.skip("a cycle under cutter compensation");
  const bool is_left = hole.pitch != 0 ? hole.pitch < 0 : modes_.spindle_reversed;
  record(action::Drill{hole, {is_left ? -1 : 1, speed}, modes_.plane == plane_xy && frame_.z_scale == 1});
}

bool Simulator::record_side(int kind) {
  const Recording::Compensation way = recorder_->recording.compensation;
  if (way == Recording::Compensation::left_out) return true;
  const bool is_plain = kind % 10 == 0 && modes_.plane == plane_xy && oversize_ == 0 &&
                        std::abs(norm(frame_.flat.x_axis) - 1) < 1e-9 && (block_.unknown & letter_bit('D')) == 0;
  const bool is_kept = way == Recording::Compensation::kept && is_plain && kind != code::no_compensation;
  const bool names_an_entry = block_.has('D') && profile_.dialect != Dialect::sinumerik && block_['D'] != tool_;
  action::CutterSide side;
  // D0 is a size of 0.
  if (is_kept && !(block_.has('D') && block_['D'] == 0)) {
    const bool is_mirrored = cross(frame_.flat.x_axis, frame_.flat.y_axis) < 0;
    side = {(kind == code::left_compensation) != is_mirrored ? 1 : -1,
            names_an_entry ? static_cast<int>(std::clamp(block_['D'], 0.0, 1e9)) : 0};
  }
  if (std::exchange(recorder_->side, side) != side) record(side);
  return is_kept;
}

}  // namespace arcpost
