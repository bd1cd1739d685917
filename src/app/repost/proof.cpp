#include "app/repost/proof.hpp"

#include <algorithm>

#include "app/repost/path_match.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "post/values.hpp"

namespace arcpost {
namespace {

/// In last digits. Rounding may drop a short move, or leave a remnant of one that seemed to be done. A remnant that
/// was in truth the next move must leave that one done too.
constexpr double longest_remnant = 3;
constexpr double longest_unwritten = longest_remnant + 2;

/// A rapid from a place that only the machine knows has an end, and no path.
bool is_an_approach(const Move& move) { return move.rapid && move.known_from != all_axes; }

Move exit_of(const action::Drill& drill) {
  Move exit{.from = drill.strokes.front().from, .known_from = all_axes, .known_to = all_axes, .rapid = true};
  exit.to = {exit.from.x, exit.from.y, drill.hole.clear};
  return exit;
}

}  // namespace

void Proof::State::take(const Action& action) {
  if (const auto* change = std::get_if<action::ToolChange>(&action))
    std::tie(tool, spindle.turn) = std::pair(change->number, 0);
  if (const auto* turning = std::get_if<action::Spindle>(&action)) spindle = *turning;
  if (const auto* cooling = std::get_if<action::Coolants>(&action)) coolants = cooling->on;
  if (const auto* called = std::get_if<action::WorkOffset>(&action)) offset = called->index;
  if (const auto* beside = std::get_if<action::CutterSide>(&action)) side = *beside;
  if (const auto* wait = std::get_if<action::Wait>(&action)) waited += wait->seconds;
  if (const auto* code = std::get_if<action::KeptCode>(&action)) kept_codes.push_back(code->words);
  if (std::holds_alternative<action::Stop>(action)) ++stops;
}

Proof::Proof(const Profile& target, const Precision& precision, double tolerance, std::vector<Code> kept_codes,
             std::string file)
    : target_(target),
      tolerance_(tolerance),
      rounding_(precision.step + precision.noise),
      feed_rounding_(precision.mm_per_unit == 1 ? 0.1 : 0.01 * precision.mm_per_unit),
      file_(std::move(file)),
      recorder_({.sink =
                     [this](const Action& action, std::size_t line) {
                       line_ = line;
                       see(action);
                     },
                 .on_problem =
                     [this](const Note& problem) {
                       line_ = problem.line;
                       if (problem.is_error())
                         differ(fmt::format("{} would refuse or misread it: {}", target_.name, problem.text));
                     },
                 .kept_codes = std::move(kept_codes)}),
      runner_(target, {}) {
  runner_.simulator().record_to(recorder_);
}

void Proof::differ(std::string_view how) const {
  throw JobError(Place{file_, expected_.empty() ? 0 : expected_.front().line},
                 fmt::format("the proof fails at line {} of the new program, as {}", line_, how));
}

RunTotals Proof::finish() {
  RunTotals totals = runner_.finish();
  pass_what_is_done(true);
  if (!expected_.empty()) differ("it ends before this move");
  // A last change that no cut follows needs no pause.
  owes_a_pause_ = false;
  compare_pauses();
  return totals;
}

void Proof::see(const Action& action) {
  if (const auto* move = std::get_if<Move>(&action)) return see_move(*move);
  if (const auto* drill = std::get_if<action::Drill>(&action)) return see_hole(*drill);
  if (std::holds_alternative<action::GoHome>(action)) known_ &= axes_xy;
  is_state_compared_ = false;
  output_.take(action);
}

bool Proof::is_at(const Vec3& place, Axes axes) const {
  return (axes & ~known_) == 0 && distance_on(axes, at_, place) <= rounding_;
}

void Proof::take_expected(const Action& action) {
  const bool changes = std::holds_alternative<action::ToolChange>(action);
  may_rise_ = may_rise_ || changes || std::holds_alternative<action::GoHome>(action);
  if (changes && has_moved_ && (target_.change.call.empty() || !target_.moves_z())) owes_a_pause_ = true;
  is_state_compared_ = false;
  input_.take(action);
}

void Proof::pass_what_is_done(bool may_pass_an_approach) {
  for (; made_.empty() && !expected_.empty(); expected_.pop_front()) {
    const Expected& next = expected_.front();
    if (std::holds_alternative<action::Drill>(next.action)) return;
    const auto* move = std::get_if<Move>(&next.action);
    if (move == nullptr) {
      take_expected(next.action);
      continue;
    }
    // A move that is shorter than the last digit is not written.
    const bool has_no_path = is_an_approach(*move) || !move->is_traced() ||
                             (next.more.empty() && move->length() < longest_unwritten * rounding_);
    if (!has_no_path || !is_at(move->to, move->known_to) || (may_rise_ && !may_pass_an_approach)) return;
    std::tie(meant_at_, meant_known_) = std::pair(move->to, move->known_to);
  }
}

void Proof::expand_a_hole() {
  if (expected_.empty() || !std::holds_alternative<action::Drill>(expected_.front().action)) return;
  const Expected hole = expected_.front();
  const auto& drill = std::get<action::Drill>(hole.action);
  if (drill.hole.exit == Hole::Exit::tap) differ("it does not tap");
  expected_.pop_front();
  const std::vector<Action> plain = plain_actions_of(drill, input_.spindle);
  for (std::size_t i = plain.size(); i-- > 0;) expected_.push_front({plain[i], hole.line});
  pass_what_is_done(true);
}

bool Proof::follow_plain_cut(const Move& move) {
  const Move* meant = expected_.empty() ? nullptr : std::get_if<Move>(&expected_.front().action);
  if (meant == nullptr || !is_state_compared_ || !made_.empty() || !expected_.front().more.empty()) return false;
  const auto is_plain = [](const Move& of) { return !of.rapid && !of.is_arc() && of.known_from == all_axes; };
  const Vec3 away = move.to - meant->to;
  const double square = dot(away, away);
  if (!is_plain(move) || !is_plain(*meant) || square > rounding_ * rounding_ ||
      std::abs(move.feed - meant->feed) > feed_rounding_)
    return false;
  // The starts agree, as the moves before these ended there.
  if (square > deviation_ * deviation_) deviation_ = std::sqrt(square);
  meant_at_ = meant->to;
  at_ = move.to;
  expected_.pop_front();
  return true;
}

void Proof::see_move(const Move& move) {
  if (follow_plain_cut(move)) return;
  const bool is_still =
      !move.is_arc() && (move.known_to & ~known_) == 0 && distance_on(move.known_to, at_, move.to) == 0;
  const bool rises =
      move.rapid && !move.is_sideways() && ((known_ & axis_bit(2)) == 0 || move.to.z > at_.z) && !is_still;
  pass_what_is_done(!rises);
  const bool is_its_own = may_rise_ && rises && made_.empty();
  if (!is_still) may_rise_ = false;
  // What is left of a move that was shorter than the last digit.
  const bool is_a_remnant = made_.empty() && move.is_traced() && move.length() <= longest_remnant * rounding_ &&
                            distance_on(meant_known_, move.to, meant_at_) <= longest_remnant * rounding_;
  if (!is_still && !is_its_own && !is_a_remnant) {
    expand_a_hole();
    const Move* meant = expected_.empty() ? nullptr : std::get_if<Move>(&expected_.front().action);
    if (meant == nullptr) differ("it makes a move that the input does not");
    is_an_approach(*meant) ? follow_approach(*meant, move) : follow_stretch(move);
    has_moved_ = true;
  }
  at_ = move.to;
  known_ = move.known_to;
  pass_what_is_done(false);
}

void Proof::follow_approach(const Move& meant, const Move& move) {
  compare_tool();
  const bool crosses_low =
      move.is_sideways() && (move.known_to & meant.known_to & axis_bit(2)) != 0 && move.to.z < meant.to.z - rounding_;
  const bool strays = move.is_sideways() && distance_on(meant.known_to & axes_xy, move.to, meant.to) > rounding_;
  if (!move.rapid || crosses_low || strays) differ("it does not come to the work as the input does");
}

void Proof::follow_stretch(const Move& move) {
  Expected& stretch = expected_.front();
  const Move meant = std::get<Move>(stretch.action);
  if (move.rapid != meant.rapid) differ(move.rapid ? "a cut has become a rapid" : "a rapid has become a cut");
  if (!move.rapid) compare_feeds(meant.feed, move.feed);
  compare_state(!move.rapid, meant.is_sideways() && move.is_sideways());
  const Vec3 end = stretch.more.empty() ? meant.to : stretch.more.back().to;
  const bool is_at_the_end =
      (meant.known_to & ~move.known_to) == 0 && distance_on(meant.known_to, move.to, end) <= rounding_;
  if (!meant.is_traced()) return is_at_the_end ? end_stretch(end) : differ("a move ends elsewhere");

  made_.push_back(move);
  made_length_ += move.length();
  // An arc whose radii differ is a spiral, or ends in a jump, and the program has a true arc for it.
  const double mismatch =
      meant.is_arc() ? std::abs(meant.end_radius - meant.radius) + norm(meant.point_at(1) - meant.to) : 0;
  const double allowed = tolerance_ + mismatch;
  const double length = stretch.more.empty() ? meant.length() : stretch.fitted_length;
  // Chords are shorter than their arc, by about twice their sagitta for each turn.
  const double leeway =
      allowed * (4 + std::abs(meant.sweep) + static_cast<double>(stretch.more.size())) + 0.002 * length;
  if (made_length_ > length + leeway) differ("it goes farther than this move");
  if (!is_at_the_end || made_length_ < length - leeway) return;

  std::span<const Move> moves(&meant, 1);
  if (!stretch.more.empty()) {
    stretch.more.insert(stretch.more.begin(), meant);
    moves = stretch.more;
  }
  const double deviation = deviation_in_order(moves, made_, meant.known_to, allowed);
  if (deviation > allowed) differ(fmt::format("it strays from this move by over {} mm", plain_number(allowed)));
  deviation_ = std::max(deviation_, deviation);
  if (meant.is_arc() && !move.is_arc()) ++arcs_as_lines_;
  end_stretch(end);
}

void Proof::end_stretch(const Vec3& end) {
  std::tie(meant_at_, meant_known_) = std::pair(end, std::get<Move>(expected_.front().action).known_to);
  expected_.pop_front();
  made_.clear();
  made_length_ = 0;
}

void Proof::see_hole(const action::Drill& drill) {
  pass_what_is_done(true);
  const auto* expected = expected_.empty() ? nullptr : std::get_if<action::Drill>(&expected_.front().action);
  if (expected == nullptr) differ("it makes a hole where the input does not");
  const Hole& meant = expected->hole;
  const Hole& hole = drill.hole;
  const bool taps = meant.exit == Hole::Exit::tap;
  compare_state(!taps, false);
  const auto peck_of = [](const Hole& of) { return of.pecks.first > 0 ? of.pecks.first : of.approach - of.bottom; };
  // A cycle that counts its pecks from a little lower may need none.
  constexpr double lower_start = 0.3;  // mm
  const bool has_its_pecks = meant.pecks.first > 0 && hole.pecks.first > 0
                                 ? std::abs(meant.pecks.first - hole.pecks.first) <= rounding_ &&
                                       (meant.pecks.breaks > 0) == (hole.pecks.breaks > 0)
                                 : std::abs(peck_of(meant) - peck_of(hole)) <= lower_start;
  constexpr double last_digit_of_a_dwell = 1e-3;
  if (norm(drill.strokes.front().from - expected->strokes.front().from) > 2 * rounding_ ||
      std::abs(hole.bottom - meant.bottom) > 2 * rounding_ || hole.exit != meant.exit || !has_its_pecks ||
      (!taps && std::abs(hole.dwell - meant.dwell) > last_digit_of_a_dwell))
    differ("its cycle makes another hole");
  constexpr double pitch_error = 1e-3;
  if (taps && (drill.spindle.turn != expected->spindle.turn ||
               std::abs(hole.feed / drill.spindle.speed * expected->spindle.speed / meant.feed - 1) > pitch_error))
    differ("it taps another thread");
  if (!taps) compare_feeds(meant.feed, hole.feed);
  if (meant.exit == Hole::Exit::feed)
    compare_feeds(meant.exit_feed > 0 ? meant.exit_feed : meant.feed, hole.exit_feed > 0 ? hole.exit_feed : hole.feed);
  // Controllers differ in how a cycle gets from its approach to its end, so that is held as a rapid of its own.
  expected_.front().action = exit_of(*expected);
  const Move exit = exit_of(drill);
  at_ = exit.from;
  known_ = all_axes;
  see_move(exit);
}

void Proof::compare_feeds(double meant, double feed) const {
  if (std::abs(feed - meant) > feed_rounding_)
    differ(fmt::format("its feed is {} mm/min, and not {}", plain_number(feed), plain_number(meant)));
}

void Proof::compare_tool() const {
  if (input_.tool != output_.tool && !target_.change.call.empty() && target_.moves_z())
    differ(fmt::format("it has tool {}, and not tool {}", output_.tool, input_.tool));
}

unsigned Proof::coolant_codes_of(unsigned coolants) const {
  unsigned codes = 0;
  for (const Coolant coolant : action::all_coolants) {
    if ((coolants & action::bit_of(coolant)) == 0) continue;
    // One code may serve for several.
    const Lines lines = coolant_lines(target_.coolant, coolant);
    const bool floods = mentions(lines, "M8") != mentions(lines, "M83") || mentions(lines, "M08");
    const bool mists = lines == Lines{"M7"} || lines == Lines{"M07"};
    codes |= action::bit_of(floods ? Coolant::flood
                                   : (mists ? Coolant::mist : (coolant == Coolant::air ? coolant : Coolant::off)));
  }
  return codes;
}

void Proof::compare_state(bool is_a_cut, bool is_sideways) {
  compare_tool();
  compare_pauses();
  const Profile::ToolCodes& tool = target_.tool;
  const action::Spindle& meant = input_.spindle;
  const action::Spindle& spindle = output_.spindle;
  if (is_a_cut && (meant.turn != spindle.turn || meant.speed != spindle.speed)) {
    const bool is_a_spindle = tool.kind == Head::spindle;
    const double speed = is_a_spindle && mentions(tool.spindle_on, "{duty}") ? tool.duty(meant.speed) : meant.speed;
    const double last_digit = tool.full_power < 100 && speed <= tool.full_power ? 1e-3 : 1;
    if ((is_a_spindle ? spindle.turn : std::abs(spindle.turn)) != meant.turn ||
        (meant.turn != 0 && tool.kind != Head::torch && std::abs(spindle.speed - speed) > last_digit))
      differ("its spindle or beam runs otherwise");
  }
  if (is_a_cut && tool.kind == Head::laser && tool.power_on_moves && meant.turn == 0 && spindle.speed > 0)
    differ("its beam is lit");
  if (input_.coolants != output_.coolants && coolant_codes_of(input_.coolants) != output_.coolants)
    differ("its coolant is another");
  if (input_.offset >= 0 && input_.offset != output_.offset) differ("its work offset is another");
  const auto entry_of = [](const State& state) { return state.side.entry != 0 ? state.side.entry : state.tool; };
  if (is_sideways &&
      (input_.side.side != output_.side.side || (input_.side.side != 0 && entry_of(input_) != entry_of(output_))))
    differ("its cutter compensation is another");
  is_state_compared_ = is_a_cut && is_sideways;
}

void Proof::compare_pauses() {
  constexpr double last_digit = 1e-3;  // seconds
  if (output_.waited < input_.waited - last_digit) differ("a dwell is missing");
  if (output_.stops < input_.stops + (std::exchange(owes_a_pause_, false) ? 1 : 0))
    differ("a stop, or a pause for a tool, is missing");
  if (output_.kept_codes != input_.kept_codes) differ("a code that was to be kept is missing");
  for (State* state : {&input_, &output_}) {
    state->waited = state->stops = 0;
    state->kept_codes.clear();
  }
}

}  // namespace arcpost
