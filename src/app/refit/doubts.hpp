#pragma once

#include <set>
#include <string_view>
#include <vector>

#include "interpret/simulator.hpp"

namespace arcpost {

/// What the simulator takes for granted, but the machine need not share: stored offsets, the block-delete switch, and
/// jumps to a line number. A straight move is right from anywhere; an arc only from the start that it was made for.
class Doubts {
 public:
  /// Takes the line that the simulator has just run. Returns why it must stay as it is, or nothing.
  std::string_view take(const Simulator& simulator, std::string_view line);
  /// The line of this number shares a run, and so may lose it.
  void note_in_run(double number);

 private:
  std::string_view take_position(const Simulator& simulator);
  void take_jump(const Simulator& simulator, std::string_view line);

  Axes unsure_axes_ = 0;
  /// Groups that were last set by a block that the operator can switch off.
  std::set<Group> unsure_modes_;
  bool leaves_compensation_ = false;
  std::set<double> targets_;
  bool has_computed_jump_ = false;
  /// By the number's remainder, which bounds the memory and errs only towards refusing.
  std::vector<bool> numbers_in_runs_;
};

}  // namespace arcpost
