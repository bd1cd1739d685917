#pragma once

#include <map>

#include "model/machine/profile.hpp"
#include "model/notes/notes.hpp"
#include "model/toolpath/action.hpp"
#include "model/toolpath/frame.hpp"

namespace arcpost {

/// What the user says that the program does not, or wants otherwise.
struct PostWishes {
  Frame placing{};
  /// For a spindle that has no speed.
  std::optional<double> speed{};
  /// In place of every coolant.
  std::optional<Coolant> coolant{};
  /// From 0, for G54: in place of the program's one offset.
  std::optional<int> offset{};
  /// For a program that calls no tool, or for the first that has only a name.
  std::optional<int> tool_number{};
};

/// Settles what a program leaves open, and places it. What it passes on is what the new program must do. It throws an
/// input error for what the target cannot do, or nobody has said.
class Intake {
 public:
  Intake(const Profile& source, const Profile& target, const PostWishes& wishes, Notes& notes, ActionSink sink)
      : source_(source), target_(target), wishes_(wishes), notes_(notes), sink_(std::move(sink)) {}

  void take(const Action& action, std::size_t line);
  [[nodiscard]] bool has_called_a_tool() const { return has_called_a_tool_; }

 private:
  void pass(const Action& action) { sink_(action, line_); }
  void put(const Move& move);
  void put(action::Drill drill);
  void put(action::ToolChange change);
  void put(action::Spindle spindle);
  void put(action::Coolants coolants);
  void put(action::WorkOffset offset);
  void put(action::CutterSide side);
  void put(action::Wait wait);
  void put(action::Stop stop) { pass_in_the_dark(stop); }
  void put(const auto& other) { pass(other); }

  /// A beam that stays lit at rest would burn one spot for all that time.
  void pass_in_the_dark(const Action& action);
  void begin_moving();
  void check_cut(double feed) const;
  void watch_for_a_dog_leg(const Move& move);
  [[nodiscard]] double speed_for(double written) const;
  [[nodiscard]] bool is_mirrored() const { return cross(wishes_.placing.flat.x_axis, wishes_.placing.flat.y_axis) < 0; }

  const Profile& source_;
  const Profile& target_;
  const PostWishes& wishes_;
  bool is_placed_ = wishes_.placing != Frame{};
  Notes& notes_;
  ActionSink sink_;
  std::size_t line_ = 0;
  action::Spindle spindle_;
  std::optional<int> first_offset_;
  std::map<std::string, int> numbers_by_name_;
  /// The height under which a rapid may meet the work.
  double top_of_the_cuts_ = 0;
  bool has_called_a_tool_ = false;
  bool has_moved_ = false;
  bool is_dark_at_rest_ = false;
  bool has_named_a_dog_leg_ = false;
  std::vector<Move> placed_;
};

}  // namespace arcpost
