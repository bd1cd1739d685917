#pragma once

#include "model/machine/profile.hpp"
#include "model/toolpath/action.hpp"

namespace arcpost {

/// Turns what a program does into the steps that make the target do it, with that machine's own tool changes. It
/// throws an input error for what cannot be done safely.
class Adapter {
 public:
  struct Options {
    double tolerance;
    /// The height at which a tool is changed by hand.
    std::optional<double> change_z;
    /// The controller that the program was for lets compensation start and end on an arc.
    bool source_enters_by_arcs;
  };
  /// For the summary.
  struct Counts {
    std::size_t holes_kept = 0;
    std::size_t holes_expanded = 0;
    std::size_t pauses = 0;
    std::size_t retracts = 0;
    bool has_assumed_an_offset = false;
    /// Where the input crosses at the top of its travel, and nobody has said how high that is.
    std::optional<double> lowest_crossing{};
    /// Of the tool in the last program, for the next of the same job.
    std::optional<double> highest{};
  };

  Adapter(const Profile& target, const Options& options, Counts& counts, StepSink sink);

  void take(const Action& action);
  void finish();

 private:
  void put(const Move& move);
  void put(const action::Drill& drill);
  void put(const action::ToolChange& change);
  void put(const action::Spindle& spindle);
  void put(const action::Coolants& coolants);
  void put(const action::WorkOffset& offset);
  void put(const action::CutterSide& side) { wanted_side_ = side; }
  void put(const action::Wait& wait);
  void put(const action::Stop& stop);
  void put(const action::KeptCode& code);
  void put(const action::Comment& comment) { write(Remark{comment.text}); }
  void put(const action::GoHome& home);

  /// Writes what is held back, and then the step.
  void write(const Step& step);
  void release_held_rapids();
  void write_move(Move move);
  void write_straight(const Vec3& to, Axes axes, double feed);
  /// Makes the rapids that wait, at the greatest height that is known.
  void cross_what_waits(std::optional<double> next_height);
  void approach(const Move& move);
  void switch_side(const Move& move);
  void end_side_alone();
  void add_to_cycle(const action::Drill& drill);

  /// Brings the machine to the state that the program has asked for.
  void catch_up(bool is_for_a_rapid);
  void change_tool();
  void rise();
  void switch_spindle(const action::Spindle& spindle);
  void switch_coolants(unsigned on);

  const Profile& target_;
  Options options_;
  Counts& counts_;
  StepSink sink_;
  bool has_changer_;
  Setup setup_;

  // What the program has asked for, and what the machine has been told.
  std::optional<action::ToolChange> wanted_tool_;
  action::Spindle wanted_spindle_;
  action::Spindle spindle_;
  unsigned wanted_coolants_ = 0;
  unsigned coolants_ = 0;
  int wanted_offset_ = -1;
  int offset_ = -1;
  action::CutterSide wanted_side_;
  action::CutterSide side_;
  /// After a stop, some controls have switched the spindle and the coolant off.
  bool restates_ = false;
  /// The same holds for the spindle after rigid tapping.
  bool has_tapped_ = false;

  Vec3 at_;
  bool knows_height_ = false;
  std::optional<double> highest_;
  bool has_moved_ = false;
  bool has_called_a_tool_ = false;
  bool is_at_the_top_ = false;
  bool lacks_length_ = false;
  /// The program takes the tool to be clear of the work, at no height that it names.
  bool is_taken_to_be_high_ = false;
  /// Such rapids wait until the next height is known, as they must not cross under it.
  std::vector<GoTo> waiting_for_a_height_;
  /// A level rapid and one straight down, which a cycle may make its own.
  std::optional<Move> crossing_;
  std::optional<Move> sinking_;
  std::optional<HoleCycle> cycle_;
};

}  // namespace arcpost
