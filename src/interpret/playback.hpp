#pragma once

#include <map>

#include "interpret/runner.hpp"
#include "interpret/tape.hpp"

namespace arcpost {

/// Runs a program's lines from a tape, in an order that the flow of its language decides.
class Playback {
 public:
  using Mark = Tape::Mark;
  using LineTest = std::function<bool(std::string_view)>;

  struct Found {
    Mark at;
    Mark after;
    std::string text;
  };

  Playback(Tape::Feed feed, ProgramRunner& runner, const Limits& limits, const ProgramRunner::OnMove& on_move)
      : tape_(std::move(feed)), runner_(runner), most_repeats_(limits[Limit::repeats]), on_move_(on_move) {}

  /// Gives each line in turn to `run_line`, until the tape ends or something stops it.
  template <typename RunLine>
  void play(const RunLine& run_line) {
    while (!has_stopped_) {
      const Mark start = next;
      const std::optional<std::string_view> line = tape_.next(next);
      if (!line) break;
      here = start;
      run_line(*line);
      count_repeats();
    }
    if (!has_stopped_ && tape_.is_gone(next)) give_up_on_the_jump();
  }
  /// Has the simulator run a line, as the one that stands `here`.
  void run_block(std::string_view line) {
    runner_.simulator().set_next_line(here.line);
    runner_.run(line, on_move_);
    ran_a_block_ = true;
  }
  /// Reads what is left of the tape.
  RunTotals finish();

  /// The first line from `from` on that passes the test, which must depend only on `key`.
  const std::optional<Found>& search(Mark from, const std::string& key, const LineTest& test);
  /// The line at the mark, which moves on. It holds until the tape is next read.
  std::optional<std::string_view> look_at(Mark& mark) { return tape_.next(mark); }
  /// While a loop or a call is open, all that is read is kept.
  void keep(bool keeps) { tape_.keep(keeps_ = keeps, here); }

  void report(Severity severity, NoteKind kind, std::string message);
  /// No more can be said of a program once its order is in doubt.
  void refuse(std::string message);
  /// For something that is not followed, and may have changed anything.
  void skip(std::string what);
  /// For a jump whose target is not found: `message`, unless the target may be in text that has been let go.
  void refuse_jump(std::string message);
  void stop() { has_stopped_ = true; }
  [[nodiscard]] bool has_stopped() const { return has_stopped_; }

  /// The line that is being run, and the one to run after it.
  Mark here;
  Mark next;

 private:
  void count_repeats();
  void give_up_on_the_jump();

  Tape tape_;
  ProgramRunner& runner_;
  double most_repeats_;
  const ProgramRunner::OnMove& on_move_;
  Mark farthest_;
  double repeats_ = 0;
  bool ran_a_block_ = false;
  bool has_stopped_ = false;
  bool keeps_ = false;
  std::map<std::pair<Mark, std::string>, std::optional<Found>> searches_;
};

/// Tells a jump that starts a program again for ever, as many do between one part and the next, from a loop that ends.
class Laps {
 public:
  /// `state` stands for the values of all variables.
  void pass_label(std::size_t line, std::size_t state);
  /// The program has decided something by a variable whose value is known.
  void note_choice() { ++choices_; }
  /// Jumps back to the label on that line, or stops the playback if every lap would be like the last.
  void jump(Playback& playback, Playback::Mark label, std::size_t state) const;

 private:
  struct Passed {
    std::size_t choices;
    std::size_t state;
  };

  std::map<std::size_t, Passed> labels_;
  std::size_t choices_ = 0;
};

}  // namespace arcpost
