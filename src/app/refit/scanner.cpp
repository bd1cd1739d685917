#include "app/refit/scanner.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace arcpost {
namespace {

/// Bounds the memory, and the worst case of merging lines.
constexpr std::size_t longest_run = 20000;
constexpr int most_decimals = 8;

}  // namespace

std::unique_ptr<Batch> Scanner::next() {
  auto batch = std::make_unique<Batch>();
  for (std::size_t ready = 0; ready == 0;) {
    const bool goes_on = scanned_ < text_.size() || reader_.append_lines(text_);
    for (std::string_view rest = std::string_view(text_).substr(scanned_); !rest.empty();
         scanned_ = text_.size() - rest.size())
      scan(take_line(rest), scanned_);
    batch->is_last = !goes_on || reader_.is_done();
    if (batch->is_last) close_run("other lines");
    if (text_.empty()) return nullptr;
    ready = open_ ? open_->begin : text_.size();
    if (ready == 0) continue;
    // An open run waits for the next batch.
    batch->text = std::exchange(text_, text_.substr(ready));
    batch->text.resize(ready);
    scanned_ -= ready;
    if (open_) open_->end -= std::exchange(open_->begin, 0);
  }
  batch->runs = std::exchange(runs_, {});
  batch->reach = reach_;
  batch->log = runner_.take_log();
  return batch;
}

void Scanner::scan(const Line& line, std::size_t begin) {
  const Simulator& simulator = runner_.simulator();
  runner_.run(line.text);
  // Some programs have a blank line after every block.
  if (open_ && std::ranges::all_of(line.text, [](char c) { return c == ' ' || c == '\t'; })) return;
  const Block& block = simulator.block();
  const Move* move = simulator.move();
  if (move != nullptr && on_move_) on_move_(*move);
  habits_.take(block);
  unstated_.take(simulator);
  const Extruder::Push push = profile_.codes.printer ? extruder_.take(simulator) : Extruder::Push{};

  const bool is_straight_feed = simulator.modes().motion == code::line && (move != nullptr || block.unknown != 0) &&
                                (block.letters & letters_of("XYZ")) != 0;
  const std::string_view doubt = doubts_.take(simulator, line.text);
  const std::string_view comment = block.marks.comment ? parts_of(line.text).comment : "";
  const std::string_view reason = is_straight_feed ? reason_to_hold(doubt.empty() ? push.doubt : doubt, comment) : "";
  const double extruded = push.amount;
  const Vec3 step = move != nullptr ? move->to - move->from : Vec3{};
  const double length = norm(step);
  if (is_straight_feed && reason.empty() && (length > 0 || extruded == 0)) {
    if (const std::string_view change = open_ ? reason_to_part(length, extruded, comment) : ""; !change.empty())
      close_run(change);
    const bool is_too_long = open_ && open_->points.size() >= longest_run;
    const std::optional<Vec3> seam =
        is_too_long && dot(step, last_step_) > std::cos(radians(10)) * length * norm(last_step_)
            ? std::optional(last_step_)
            : std::nullopt;
    if (is_too_long) {
      open_->end_heading = seam;
      close_run({});
    }
    if (!open_) open_run(begin, push, comment);
    if (seam) open_->start_heading = seam;
    if (is_too_long) open_->points.reserve(longest_run);
    extend_run(length, extruded);
    open_->end = begin + line.text.size() + line.ending.size();
    if (length > 0) last_step_ = step;
    return;
  }
  close_run("other lines");
  const bool is_opaque = block.marks.jumps || block.marks.macro;
  if (!reason.empty() || is_opaque) ++held_[reason.empty() ? "subroutines, macros or unknown codes" : reason];
  const bool has_own_mode =
      simulator.command().has(Group::motion) && !block.marks.fragile;  // a deleted block sets nothing
  const bool is_unread = std::ranges::any_of(block.problems, &Note::is_error);
  const bool may_move = has_own_mode || is_opaque || is_unread || (block.letters & letters_of("XYZABCUVWEIJK")) != 0;
  if (!may_move || runs_.empty() || runs_.back().followed_by_motion) return;
  runs_.back().followed_by_motion = true;
  runs_.back().relies_on_g1 = !has_own_mode && profile_.text.modal_motion;
}

std::string_view Scanner::reason_to_hold(std::string_view doubt, std::string_view comment) const {
  const Simulator& simulator = runner_.simulator();
  const Block& block = simulator.block();
  const Modes& modes = simulator.modes();
  if (block.marks.computed) return "expressions";
  if (modes.compensating) return "cutter compensation";
  if (modes.feed_mode != code::per_minute) return "inverse-time or per-revolution feed";
  if (modes.doubtful != 0)
    return "subroutines or jumps, after which the plane, the units and G90 or G91 must be stated again";
  if (modes.transformed) return "a turned, scaled or diameter coordinate system";
  if ((block.letters & letters_of("ABCUVW")) != 0) return "rotary axes";
  if (!block.problems.empty()) return "a fault for this machine, which `arcpost check` names";
  if (block.marks.comment && !is_plain_comment(comment)) return "a message, or a comment before other words";
  if (block.marks.fragile || !simulator.command().only_moves() || (block.letters & ~letters_of("NXYZEFS")) != 0 ||
      (block.has('E') && !profile_.codes.printer))
    return "other words on the line";
  if (!simulator.move()->is_traced()) return "an unknown start point";
  return doubt.empty() ? unstated_.doubt() : doubt;
}

std::string_view Scanner::reason_to_part(double length, double extruded, std::string_view comment) const {
  const Modes& modes = runner_.simulator().modes();
  if (modes.feed != open_feed_) return "a change of feed";
  if (modes.speed != open_speed_) return "a change of speed or power";
  if (!are_alike(comment, open_comment_)) return "a different comment";
  // Merging the strokes of a peck, or passes to and fro, would keep the path and lose the point of it.
  const Move& move = *runner_.simulator().move();
  constexpr double shortest_stroke = 0.1;  // mm
  const double along = dot(move.to - move.from, last_step_);
  if (along < 0 && std::max(length, open_length_) > shortest_stroke && along < -0.999 * length * norm(last_step_))
    return "a turn straight back";
  constexpr std::string_view other_flow = "a change of flow";
  if (length == 0) return {};
  if (!open_->extrusion || extruded == 0) return (extruded != 0) == open_->extrusion.has_value() ? "" : other_flow;
  if (extruded * open_->extrusion->total < 0) return other_flow;
  // The same flow, but for the rounding of E and of the ends.
  constexpr double flow_change = 0.02;
  constexpr double rounded_length = 0.002;
  const double flow = open_->extrusion->total / open_length_;
  const double slack = std::abs(flow) * (flow_change * length + rounded_length) +
                       1 / powers_of_ten.at(std::max(open_->extrusion->decimals, 4));
  return std::abs(extruded - flow * length) <= slack ? "" : other_flow;
}

void Scanner::open_run(std::size_t begin, const Extruder::Push& push, std::string_view comment) {
  const Simulator& simulator = runner_.simulator();
  const Modes& modes = simulator.modes();
  open_ = MoveRun{.begin = begin,
                  .plane = modes.plane,
                  .mm_per_unit = modes.mm_per_unit,
                  .incremental = modes.incremental,
                  .absolute_centres = modes.absolute_centres};
  const Vec3 start =
      modes.incremental ? Vec3{} : (1 / modes.mm_per_unit) * (simulator.move()->from - simulator.offset());
  open_->points.push_back(
      {rounded(start.x, most_decimals), rounded(start.y, most_decimals), rounded(start.z, most_decimals)});
  open_->starts_modal = !simulator.command().has(Group::motion);
  if (push.amount != 0) open_->extrusion = {push.start, 0, push.is_relative, 0};
  open_->unstated = unstated_.modes();
  open_comment_ = comment;
  first_number_ = simulator.block().has('N') ? std::optional(simulator.block()['N']) : std::nullopt;
  open_length_ = 0;
  open_feed_ = modes.feed;
  open_speed_ = modes.speed;
}

void Scanner::extend_run(double length, double extruded) {
  const Simulator& simulator = runner_.simulator();
  const Block& block = simulator.block();
  MoveRun& run = *open_;
  const auto coordinate = [&](char letter, double last) {
    if (!block.has(letter)) return last;
    return run.incremental ? rounded(last + block[letter], most_decimals) : block[letter];
  };
  const Vec3 last = run.points.back();
  run.points.emplace_back() = {coordinate('X', last.x), coordinate('Y', last.y), coordinate('Z', last.z)};
  const Vec3& position = simulator.position();
  reach_ = std::max({reach_, std::abs(position.x), std::abs(position.y), std::abs(position.z)});
  open_length_ += length;
  run.decimals = habits_.decimals();
  run.ending = habits_.ending();
  const bool is_shared = run.points.size() > 2;
  if (is_shared && first_number_) doubts_.note_in_run(*std::exchange(first_number_, std::nullopt));
  run.padded |= block.marks.padded;
  run.has_modal_lines |= !simulator.command().has(Group::motion);
  if ((block.letters & letters_of("FSNE")) == 0) return;
  run.feed_words += block.has('F') ? 1 : 0;
  run.speed_words += block.has('S') ? 1 : 0;
  run.line_numbers += block.has('N') ? 1 : 0;
  if (is_shared && block.has('N')) doubts_.note_in_run(block['N']);
  if (!run.extrusion || !block.has('E')) return;
  run.extrusion->total += extruded;
  run.extrusion->decimals = std::clamp<int>(block.decimals['E' - 'A'], run.extrusion->decimals, most_decimals);
}

void Scanner::close_run(std::string_view reason) {
  if (!open_) return;
  const std::size_t moves = open_->points.size() - 1;
  (moves > 1 ? moves_in_runs_ : alone_[reason]) += moves;
  runs_.push_back(std::move(*open_));
  open_.reset();
}

}  // namespace arcpost
