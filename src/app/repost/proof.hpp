#pragma once

#include <deque>

#include "interpret/runner.hpp"
#include "post/precision.hpp"

namespace arcpost {

/// One thing that the input does.
struct Expected {
  Action action;
  std::size_t line;
  /// For a run of straight feeds that arcs replace: the moves after the first, and how long the arcs are. That length
  /// only tells the run's end from a place where it crosses it.
  std::vector<Move> more{};
  double fitted_length = 0;
};

/// Runs a written program as its controller would, and holds it to what the input does. Where they differ it throws a
/// job error.
class Proof {
 public:
  Proof(const Profile& target, const Precision& precision, double tolerance, std::vector<Code> kept_codes,
        std::string file);

  /// All that a part of the program does must be expected before that part is run.
  void expect(Expected expected) { expected_.push_back(std::move(expected)); }
  /// Whole lines.
  void run(std::string_view text) { runner_.run_all(text); }
  RunTotals finish();

  [[nodiscard]] double deviation() const { return deviation_; }
  /// The input's arcs that the program makes as lines.
  [[nodiscard]] std::size_t arcs_as_lines() const { return arcs_as_lines_; }

 private:
  /// What a program has set, and what it has done since its last move.
  struct State {
    int tool = 0;
    action::Spindle spindle{};
    unsigned coolants = 0;
    int offset = -1;
    action::CutterSide side{};
    double waited = 0;
    int stops = 0;
    std::vector<std::string> kept_codes{};

    void take(const Action& action);
  };

  [[noreturn]] void differ(std::string_view how) const;
  void see(const Action& action);
  /// Most moves are straight cuts in the state of the last. Returns false for any other, or one that differs.
  bool follow_plain_cut(const Move& move);
  void see_move(const Move& move);
  /// If the input has a hole next, the program is to make it by plain moves.
  void expand_a_hole();
  void see_hole(const action::Drill& drill);
  /// Takes what the input does up to its next move that the program has yet to make.
  void pass_what_is_done(bool may_pass_an_approach);
  void take_expected(const Action& action);
  void follow_approach(const Move& meant, const Move& move);
  void follow_stretch(const Move& move);
  void end_stretch(const Vec3& end);
  void compare_tool() const;
  void compare_state(bool is_a_cut, bool is_sideways);
  void compare_pauses();
  void compare_feeds(double meant, double feed) const;
  [[nodiscard]] bool is_at(const Vec3& place, Axes axes) const;
  [[nodiscard]] unsigned coolant_codes_of(unsigned coolants) const;

  const Profile& target_;
  double tolerance_;
  /// In mm, and in mm/min: what printing may change.
  double rounding_;
  double feed_rounding_;
  std::string file_;
  Recorder recorder_;
  ProgramRunner runner_;

  std::deque<Expected> expected_;
  State input_;
  State output_;
  /// Where the input has left the tool, and where the program has.
  Vec3 meant_at_;
  Axes meant_known_ = 0;
  Vec3 at_;
  Axes known_ = 0;
  bool has_moved_ = false;
  /// The input has gone home or changed its tool, so the program may go up in its own way.
  bool may_rise_ = false;
  bool owes_a_pause_ = false;
  /// All of it, and neither side has changed any since.
  bool is_state_compared_ = false;
  /// The program's moves so far for the first of `expected_`.
  std::vector<Move> made_;
  double made_length_ = 0;
  std::size_t line_ = 0;
  double deviation_ = 0;
  std::size_t arcs_as_lines_ = 0;
};

}  // namespace arcpost
