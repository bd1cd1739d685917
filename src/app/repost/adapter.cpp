#include "app/repost/adapter.hpp"

#include <algorithm>
#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"
#include "post/holes.hpp"
#include "post/values.hpp"

namespace arcpost {

Adapter::Adapter(const Profile& target, const Options& options, Counts& counts, StepSink sink)
    : target_(target),
      options_(options),
      counts_(counts),
      sink_(std::move(sink)),
      has_changer_(target.moves_z() && !target.change.call.empty()) {
  highest_ = counts.highest;
  setup_.tolerance = options.tolerance;
  setup_.feed = target.limits.rapid;  // for a profile's own lines, which only set the mode with it
  setup_.lines_only = !target.arcs.available;
}

void Adapter::take(const Action& action) {
  std::visit([&](const auto& kind) { put(kind); }, action);
}

void Adapter::finish() {
  counts_.highest = highest_;
  write(setup_);
  cross_what_waits(std::nullopt);
  end_side_alone();
  switch_coolants(0);
  switch_spindle({});
  // Many programs end by fetching the first tool of the next run.
  if (wanted_tool_ && has_changer_) change_tool();
  if (has_called_a_tool_ && !target_.program.retract.empty()) rise();
}

void Adapter::write(const Step& step) {
  release_held_rapids();
  sink_(step);
}

void Adapter::release_held_rapids() {
  if (cycle_) sink_(*std::exchange(cycle_, std::nullopt));
  for (std::optional<Move>* held : {&crossing_, &sinking_}) {
    if (*held) sink_(GoTo{(*held)->to, held == &crossing_ ? axes_xy : axis_bit(2)});
    held->reset();
  }
}

void Adapter::put(const action::ToolChange& change) {
  wanted_tool_ = change;
  wanted_spindle_.turn = 0;
}

void Adapter::put(const action::Spindle& spindle) {
  wanted_spindle_ = spindle;
  if (spindle.turn == 0) switch_spindle(spindle);
}

void Adapter::put(const action::Coolants& coolants) {
  wanted_coolants_ = coolants.on;
  if (coolants.on == 0) switch_coolants(0);
}

void Adapter::put(const action::WorkOffset& offset) {
  if (std::max(std::exchange(wanted_offset_, offset.index), 0) == offset.index) return;
  cross_what_waits(std::nullopt);
  highest_.reset();
  knows_height_ = false;
}

void Adapter::put(const action::Wait& wait) {
  const bool pierces = target_.tool.kind == Head::laser && wanted_spindle_.turn != 0;
  catch_up(pierces);
  if (!pierces) return write(Dwell{wait.seconds});
  spindle_ = wanted_spindle_;
  setup_.speed = spindle_.speed;
  write(setup_);
  write(ToolOn{wait.seconds});
}

void Adapter::put(const action::Stop& stop) {
  if (knows_height_) cross_what_waits(std::nullopt);
  if (wanted_tool_) change_tool();
  // To some printers M0 and M1 end the job.
  if (target_.codes.printer && target_.change.pause.empty())
    fail("{} cannot stop and go on; give --drop M0,M1", target_.name);
  Lines lines = target_.codes.printer ? target_.change.pause : Lines{stop.is_optional ? "M1" : "M0"};
  for (std::string& line : lines) line = replace_all(line, "Change to tool {tool}", "Paused");
  write(Verbatim{lines});
  restates_ = target_.change.is_expected;
}

void Adapter::put(const action::KeptCode& code) {
  catch_up(false);
  write(Verbatim{{code.words}});
}

void Adapter::put(const action::GoHome& /*home*/) {
  if (wanted_tool_) change_tool();
  if (has_moved_) ++counts_.retracts;
  rise();
}

void Adapter::rise() {
  end_side_alone();
  is_taken_to_be_high_ = true;
  if (is_at_the_top_) return;
  // With a length that was set by hand, going home might cancel it.
  if (has_called_a_tool_ && !target_.program.retract.empty()) {
    write(Signal::retract);
    is_at_the_top_ = lacks_length_ = true;
    knows_height_ = false;
    for (const GoTo& rapid : std::exchange(waiting_for_a_height_, {})) write(rapid);
  } else if (knows_height_ && highest_ && std::max(*highest_, options_.change_z.value_or(*highest_)) > at_.z) {
    write_straight({0, 0, std::max(*highest_, options_.change_z.value_or(*highest_))}, axis_bit(2), 0);
  }
}

void Adapter::change_tool() {
  const action::ToolChange change = std::exchange(wanted_tool_, std::nullopt).value_or(action::ToolChange{0});
  has_called_a_tool_ = has_changer_;
  if (!has_changer_) rise();
  if (!has_changer_ && (knows_height_ || options_.change_z)) cross_what_waits(std::nullopt);
  switch_coolants(0);
  switch_spindle({});
  if (has_changer_) rise();
  setup_.tool.number = change.number;
  setup_.tool.name = change.name;
  setup_.speed = wanted_spindle_.speed;
  write(setup_);
  if (has_changer_) {
    write(Signal::change_tool);
    // A Sinumerik's change has called the length already.
    lacks_length_ = !target_.change.length.empty();
    offset_ = -1;
  } else if (has_moved_) {
    if (target_.change.pause.empty()) fail("{} cannot pause for a tool; give --split-tools", target_.name);
    if (target_.moves_z() && !(knows_height_ && at_.z > 0))
      fail("no height over Z0 is known at which to change the tool; give --change-z");
    write(Signal::pause_for_tool);
    ++counts_.pauses;
    // The operator has moved Z to set the new tool's zero.
    if (knows_height_) write_straight(at_, axis_bit(2), 0);
  } else {
    write(Remark{fmt::format("start with tool {} {}", change.number, change.name)});
  }
}

void Adapter::switch_spindle(const action::Spindle& spindle) {
  if (spindle.turn == 0 ? spindle_.turn == 0 : spindle == spindle_) return;
  if (spindle_.turn != 0 && spindle_.turn != spindle.turn) write(ToolOff{});
  const bool starts = std::exchange(spindle_, spindle).turn != spindle.turn;
  if (spindle.turn == 0) {
    // Where every move has its power, M5 does not put the beam out.
    if (target_.tool.kind == Head::laser && target_.tool.power_on_moves) setup_.speed = 0;
    return write(setup_);
  }
  setup_.speed = spindle.speed;
  write(setup_);
  const Profile::ToolCodes& tool = target_.tool;
  if (starts || tool.kind != Head::laser || !tool.power_inline)
    write(ToolOn{starts && tool.kind == Head::spindle ? tool.spindle_delay : 0, spindle.turn < 0});
}

void Adapter::switch_coolants(unsigned on) {
  const Profile::CoolantCodes& codes = target_.coolant;
  if ((coolants_ & ~on) != 0) {
    const bool has_air = (coolants_ & action::bit_of(Coolant::air)) != 0;
    if (has_air) write(Verbatim{codes.air_off});
    if (!has_air || (coolants_ != action::bit_of(Coolant::air) && codes.off != codes.air_off))
      write(Verbatim{codes.off});
    coolants_ = 0;
  }
  for (const Coolant coolant : action::all_coolants) {
    if ((on & ~coolants_ & action::bit_of(coolant)) != 0) write(Verbatim{coolant_lines(codes, coolant)});
  }
  coolants_ = on;
}

void Adapter::catch_up(bool is_for_a_rapid) {
  if (wanted_tool_) change_tool();
  const std::string& usual = target_.program.usual_offset;
  if (wanted_offset_ != offset_ && wanted_offset_ >= 0) {
    write(CallOffset{fmt::format("G{}", 54 + (offset_ = wanted_offset_))});
  } else if (offset_ < 0 && has_called_a_tool_ && !usual.empty()) {
    write(CallOffset{usual});
    wanted_offset_ = offset_ = usual.back() - '4';
    counts_.has_assumed_an_offset = true;
  }
  if (!is_for_a_rapid && std::exchange(has_tapped_, false)) spindle_.speed = -1;
  if (std::exchange(restates_, false)) {
    spindle_.speed = -1;
    coolants_ &= ~wanted_coolants_;
  }
  // Only some firmwares put a beam out for a rapid by themselves.
  const bool is_dark = is_for_a_rapid && target_.tool.kind == Head::laser;
  if (is_dark || wanted_spindle_.turn == 0 || wanted_spindle_.speed > 0 || target_.tool.kind != Head::spindle)
    switch_spindle(is_dark ? action::Spindle{} : wanted_spindle_);
  if (wanted_coolants_ != coolants_) switch_coolants(wanted_coolants_);
}

void Adapter::put(const Move& move) {
  catch_up(move.rapid);
  has_moved_ = true;
  if (move.rapid && is_taken_to_be_high_) return approach(move);
  cross_what_waits(std::nullopt);
  if ((is_at_the_top_ || (is_taken_to_be_high_ && knows_height_)) && (move.known_to & axis_bit(2)) == 0)
    fail("this cut has no height, and the tool change has left the tool at the top; give it a Z, or --tool for a beam");
  if (!move.rapid && !move.is_arc() && move.known_from == all_axes && wanted_side_ == side_ && !is_taken_to_be_high_) {
    write(CutTo{move.to, move.feed});
    at_ = move.to;
    highest_ = std::max(highest_.value_or(at_.z), at_.z);
    return;
  }
  const bool may_lead_to_a_hole =
      move.rapid && move.known_from == all_axes && wanted_side_.side == 0 && side_.side == 0;
  if (may_lead_to_a_hole && (move.from.z == move.to.z || (!move.is_sideways() && move.to.z < move.from.z))) {
    if (sinking_ || (crossing_ && move.is_sideways())) release_held_rapids();
    (move.is_sideways() ? crossing_ : sinking_) = move;
    at_ = move.to;
    return;
  }
  write_move(move);
}

void Adapter::cross_what_waits(std::optional<double> next_height) {
  if (waiting_for_a_height_.empty()) return;
  const double height = std::max({next_height.value_or(0), options_.change_z.value_or(0), highest_.value_or(0)});
  if (height <= 0) fail("no height over Z0 is known at which to cross to here; give --change-z");
  if (!knows_height_ || at_.z < height) write_straight({0, 0, height}, axis_bit(2), 0);
  if (!options_.change_z) counts_.lowest_crossing = std::min(counts_.lowest_crossing.value_or(height), height);
  for (const GoTo& rapid : std::exchange(waiting_for_a_height_, {})) {
    switch_side({});
    write_straight(rapid.to, rapid.axes, 0);
  }
}

void Adapter::approach(const Move& move) {
  const Axes learnt = move.known_to & ~move.known_from;
  Axes across = (learnt | (move.is_sideways() ? move.known_to : 0)) & axes_xy;
  const bool gives_a_height = (move.known_to & axis_bit(2)) != 0;
  if (!is_at_the_top_ && target_.moves_z()) {
    if (!gives_a_height) {
      constexpr std::size_t most_waiting = 100;
      if (waiting_for_a_height_.size() == most_waiting) cross_what_waits(std::nullopt);
      if (across != 0) waiting_for_a_height_.push_back({move.to, across});
      return;
    }
    if (across != 0) waiting_for_a_height_.push_back({move.to, across});
    across = 0;
    cross_what_waits(move.to.z);
  }
  const bool rises_first = gives_a_height && knows_height_ && move.to.z > at_.z;
  if (rises_first) write_straight(move.to, axis_bit(2), 0);
  if (across != 0) switch_side(move);
  if (across != 0) write_straight(move.to, across, 0);
  if (gives_a_height && (!knows_height_ || move.to.z != at_.z)) write_straight(move.to, axis_bit(2), 0);
  is_taken_to_be_high_ = !gives_a_height;
}

void Adapter::write_straight(const Vec3& to, Axes axes, double feed) {
  const bool names_z = (axes & axis_bit(2)) != 0;
  const bool calls_the_length = names_z && std::exchange(lacks_length_, false);
  // A Sinumerik's retract has cancelled the tool's edge.
  if (calls_the_length && mentions(target_.program.retract, "D0")) write(Verbatim{{"D1"}});
  write(GoTo{to, axes, feed, calls_the_length && !target_.change.length.empty()});
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if ((axes & axis_bit(axis)) != 0) at_[axis] = to[axis];
  }
  if (!names_z) return;
  knows_height_ = true;
  is_at_the_top_ = false;
  highest_ = std::max(highest_.value_or(to.z), to.z);
}

void Adapter::switch_side(const Move& move) {
  if (wanted_side_ == side_) return;
  if (move.is_arc() && !(target_.is_linuxcnc() && options_.source_enters_by_arcs && wanted_side_.side != 0))
    fail("{} starts and ends compensation only on a straight move; give --compensation computer and --tools",
         target_.name);
  side_ = wanted_side_;
  const int entry = side_.entry != 0 ? side_.entry : setup_.tool.number;
  if (side_.side != 0 && entry == 0 && target_.dialect == Dialect::gcode && !target_.codes.nist)
    fail("G41 and G42 need a tool's number on {}; give --tool-number", target_.name);
  write(SetSide{side_.side, entry});
}

void Adapter::end_side_alone() {
  if (std::exchange(side_, {}).side != 0) write(SetSide{0, 0, true});
}

void Adapter::write_move(Move move) {
  Axes named = move.known_to & ~move.known_from;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (move.from[axis] != move.to[axis]) named |= axis_bit(axis) & move.known_to;
    if ((move.known_to & axis_bit(axis)) == 0) move.from[axis] = move.to[axis] = at_[axis];
  }
  if (move.is_arc() || (named & axes_xy) != 0) switch_side(move);
  if ((move.known_to & axis_bit(2)) != 0) is_taken_to_be_high_ = false;
  if (!move.is_arc() && (move.rapid || !move.is_traced())) {
    if (named != 0) write_straight(move.to, named, move.rapid ? 0 : move.feed);
    return;
  }
  // The writer goes by an arc's ends, which say too little of one that nearly closes.
  constexpr double half_a_turn = 1.001 * pi;
  const int parts = static_cast<int>(std::ceil(std::abs(move.sweep) / half_a_turn));
  if (parts <= 1) write(move);
  for (int part = 0; parts > 1 && part < parts; ++part) {
    Move piece = move.part(1.0 * part / parts, (part + 1.0) / parts);
    if (part + 1 == parts) piece.to = move.to;
    write(piece);
  }
  at_ = move.to;
  if (knows_height_) highest_ = std::max(highest_.value_or(at_.z), at_.z);
}

void Adapter::put(const action::Drill& drill) {
  const bool taps = drill.hole.exit == Hole::Exit::tap;
  if (!drill.is_upright || !has_cycle_for(drill.hole, target_) || target_.tool.kind != Head::spindle) {
    ++counts_.holes_expanded;
    for (const Action& action : plain_actions_of(drill, wanted_spindle_)) take(action);
    return;
  }
  ++counts_.holes_kept;
  const action::Spindle usual = std::exchange(wanted_spindle_, taps ? drill.spindle : wanted_spindle_);
  if (taps) has_tapped_ = false;
  catch_up(false);
  end_side_alone();
  add_to_cycle(drill);
  wanted_spindle_ = usual;
  has_tapped_ = has_tapped_ || taps;
}

void Adapter::add_to_cycle(const action::Drill& drill) {
  Hole hole = drill.hole;
  const Vec2 place = drill.strokes.front().from.xy();
  double height = sinking_ ? sinking_->from.z : hole.approach;
  // In G-code a cycle ends at its R, or at the height that it started from.
  if (target_.dialect == Dialect::gcode && hole.clear > hole.approach && height > hole.clear && sinking_) {
    sinking_->to.z = height = hole.clear;
    release_held_rapids();
  }
  if (target_.dialect == Dialect::gcode && height < hole.clear) hole.clear = hole.approach;
  crossing_.reset();
  sinking_.reset();
  const bool is_left_handed = hole.exit == Hole::Exit::tap && drill.spindle.turn < 0;
  constexpr std::size_t most_held = 1000;
  if (!cycle_ || cycle_->hole != hole || cycle_->is_left_handed != is_left_handed ||
      cycle_->places.size() == most_held) {
    release_held_rapids();
    cycle_ = {hole, is_left_handed};
  }
  cycle_->places.push_back(place);
  at_ = {place.x, place.y, hole.clear};
  if (hole.clear != drill.hole.clear) write_straight({0, 0, drill.hole.clear}, axis_bit(2), 0);
  highest_ = std::max(highest_.value_or(at_.z), at_.z);
}

}  // namespace arcpost
