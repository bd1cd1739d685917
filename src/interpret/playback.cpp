#include "interpret/playback.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace arcpost {

void Playback::report(Severity severity, NoteKind kind, std::string message) {
  runner_.report({kind, severity, std::move(message), here.line});
}

void Playback::refuse(std::string message) {
  report(Severity::refused, NoteKind::flow, std::move(message));
  stop();
}

void Playback::skip(std::string what) {
  report(Severity::unsimulated, NoteKind::not_simulated, std::move(what));
  runner_.simulator().lose_track();
}

void Playback::give_up_on_the_jump() {
  skip("a jump back over more than a megabyte of plain moves");
  stop();
}

void Playback::refuse_jump(std::string message) {
  tape_.has_gaps() ? give_up_on_the_jump() : refuse(std::move(message));
}

void Playback::count_repeats() {
  const std::size_t moves = runner_.simulator().moves().size();
  repeats_ += static_cast<double>((next <= farthest_ ? 1 : 0) + (moves > 1 && ran_a_block_ ? moves : 0));
  farthest_ = std::max(farthest_, next);
  ran_a_block_ = false;
  if (repeats_ <= most_repeats_) return;
  skip(
      fmt::format("the rest, as loops, calls and cycles have added {} lines and moves; if they do end, raise --limit "
                  "repeats=NUMBER",
                  plain_number(most_repeats_)));
  stop();
}

const std::optional<Playback::Found>& Playback::search(Mark from, const std::string& key, const LineTest& test) {
  const auto [known, is_new] = searches_.try_emplace({from, key});
  if (!is_new) return known->second;
  tape_.keep(true, from);
  for (Mark at = from; !known->second; at = from) {
    const std::optional<std::string_view> line = tape_.next(from);
    if (!line && !tape_.is_gone(from)) break;
    if (!line) from = tape_.after_gap(from);
    if (line && test(*line)) known->second = {at, from, std::string(*line)};
    repeats_ += from <= farthest_ ? 1 : 0;
  }
  keep(keeps_);
  return known->second;
}

RunTotals Playback::finish() {
  Simulator& simulator = runner_.simulator();
  if (has_stopped_) simulator.halt();
  tape_.keep(false, next);
  Mark rest = std::max(farthest_, next);
  while (const std::optional<std::string_view> line = tape_.next(rest)) simulator.pass_over(*line);
  simulator.set_next_line(tape_.last_line() + 1);
  return runner_.finish(on_move_);
}

void Laps::pass_label(std::size_t line, std::size_t state) {
  constexpr std::size_t most_kept = 10000;
  if (labels_.size() < most_kept || labels_.contains(line)) labels_[line] = {choices_, state};
}

void Laps::jump(Playback& playback, Playback::Mark label, std::size_t state) const {
  const auto passed = labels_.find(label.line);
  const bool is_endless = label <= playback.here && passed != labels_.end() &&
                          (passed->second.choices == choices_ || passed->second.state == state);
  if (!is_endless) return void(playback.next = label);
  playback.report(Severity::warning, NoteKind::assumption,
                  "this jump goes back for ever, or until something that only the machine knows; it is not followed");
  playback.stop();
}

}  // namespace arcpost
