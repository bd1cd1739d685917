#pragma once

#include "interpret/heidenhain/values.hpp"
#include "interpret/playback.hpp"

namespace arcpost::heidenhain {

/// Decides which line runs next: subprograms, repeated sections and jumps, which all go by labels.
class Flow {
 public:
  Flow(Playback& playback, const Parameters& parameters) : playback_(playback), parameters_(parameters) {}

  /// What follows `LBL`.
  void pass_label(Scanner& scanner);
  /// What follows `CALL LBL`.
  void call(Scanner& scanner);
  /// What follows the `IF` of FN 9 to FN 12.
  void jump_if(Scanner& scanner);
  /// The words of the next block that has any.
  std::string next_words();

 private:
  /// Refuses the program if there is none.
  std::optional<Playback::Found> find(const std::string& label);

  Playback& playback_;
  const Parameters& parameters_;
  Laps laps_;
  std::vector<Playback::Mark> returns_;
  /// By the line of each `CALL LBL … REP` that is counting down.
  std::map<std::size_t, double> repeats_left_;
};

}  // namespace arcpost::heidenhain
