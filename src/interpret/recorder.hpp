#pragma once

#include <deque>
#include <span>

#include "model/machine/codes.hpp"
#include "model/notes/notes.hpp"
#include "model/toolpath/action.hpp"

namespace arcpost {

/// How to take a program down as actions.
struct Recording {
  enum class Compensation : std::uint8_t {
    /// As a `CutterSide`, where that can say it.
    kept,
    /// In the moves.
    applied,
    /// The moves are those of the tool's centre already.
    left_out
  };

  ActionSink sink{};
  /// Sees each problem before the actions of its line. What actions cannot say is one that is not simulated.
  std::function<void(const Note&)> on_problem{};
  Compensation compensation = Compensation::kept;
  std::vector<Code> kept_codes{};
  std::vector<Code> dropped_codes{};
  /// The program is to run on another machine, where a tool change leaves the tool somewhere else. Its totals are not
  /// kept.
  bool is_for_another_machine = false;
};

/// Puts actions back among the moves, which corners and compensation hold back.
class Recorder {
 public:
  explicit Recorder(Recording how) : recording(std::move(how)) {}

  /// The action goes before each move whose `chances_to_change` is `stamp` or more.
  void add(Action action, std::uint32_t stamp, std::size_t line) {
    waiting_.push_back({std::move(action), stamp, line});
  }
  /// The moves since the last `Drill` are its strokes.
  void end_hole(std::uint32_t stamp) { waiting_.push_back({std::nullopt, stamp, 0}); }
  /// `holds_more`: some moves are still held back, so the actions after these must wait.
  void deliver(std::span<const Move> moves, bool holds_more);

  const Recording recording;
  // As they were last recorded.
  action::Spindle spindle;
  action::CutterSide side;
  unsigned coolants = 0;
  int offset = -1;
  enum class Length : std::uint8_t { not_called, called, cancelled };
  Length length = Length::not_called;
  /// Axes on which the program takes the tool to stand where it did before a change.
  Axes stale = 0;
  /// Of the program, at its last move.
  double mm_per_unit = 1;
  bool has_applied_compensation = false;
  /// It has used a variable or a subroutine.
  bool has_computed = false;

 private:
  struct Waiting {
    std::optional<Action> action;
    std::uint32_t stamp;
    std::size_t line;
  };

  void release_first();
  void close_hole();

  std::deque<Waiting> waiting_;
  std::optional<action::Drill> drill_;
  std::size_t drill_line_ = 0;
};

}  // namespace arcpost
