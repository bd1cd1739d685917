#pragma once

#include "model/toolpath/hole.hpp"
#include "model/toolpath/toolpath.hpp"

// What a program that has been read does, in its order and in no controller's words.
namespace arcpost {
namespace action {

struct ToolChange {
  /// Negative if the program gives only the tool's name.
  int number;
  std::string name{};
};

struct Spindle {
  /// 1 for M3, -1 for M4, and 0 at rest.
  int turn = 0;
  double speed = 0;

  friend bool operator==(const Spindle&, const Spindle&) = default;
};

/// All that is on, as the bits that `bit_of` gives.
struct Coolants {
  unsigned on;
};
constexpr unsigned bit_of(Coolant coolant) {
  return coolant == Coolant::off ? 0 : 1U << static_cast<unsigned>(coolant);
}
inline constexpr std::array all_coolants{Coolant::flood, Coolant::mist, Coolant::air};

struct WorkOffset {
  /// 0 for G54.
  int index;
};

/// The controller's own compensation, under which the moves are as they are programmed.
struct CutterSide {
  /// 1 for the tool on the left, -1 on the right, and 0 for none.
  int side = 0;
  /// The entry of the tool table; 0 for that of the tool in the spindle.
  int entry = 0;

  friend bool operator==(const CutterSide&, const CutterSide&) = default;
};

struct Wait {
  double seconds;
};

struct Stop {
  bool is_optional;
};

/// An M code that only the user knows, with its words.
struct KeptCode {
  std::string words;
};

struct Comment {
  std::string text;
};

/// A move in machine coordinates, which takes the tool clear of the work.
struct GoHome {};

/// One hole of a canned cycle. The tool stands at its approach.
struct Drill {
  Hole hole;
  /// For a tap.
  Spindle spindle{};
  /// It goes down Z, so that the heights of `hole` are those of its strokes.
  bool is_upright = true;
  std::vector<Move> strokes{};
};

}  // namespace action

using Action =
    std::variant<Move, action::ToolChange, action::Spindle, action::Coolants, action::WorkOffset, action::CutterSide,
                 action::Wait, action::Stop, action::KeptCode, action::Comment, action::GoHome, action::Drill>;

/// Takes each action with the line that it comes from.
using ActionSink = std::function<void(const Action&, std::size_t line)>;

/// A hole as plain moves, with its dwell. `spindle` is as it turns before the hole.
std::vector<Action> plain_actions_of(const action::Drill& drill, const action::Spindle& spindle);

}  // namespace arcpost
