#pragma once

#include <memory>
#include <string_view>

#include "model/machine/profile.hpp"

namespace arcpost {

class Playback;
class Simulator;

/// The front end for one family of controls. It says each line of their language to the simulator, as the plain blocks
/// and the holes that mean the same.
class Language {
 public:
  Language() = default;
  Language(const Language&) = delete;
  Language& operator=(const Language&) = delete;
  virtual ~Language() = default;

  virtual void run(std::string_view line) = 0;
  /// Sees a line that is not run, as the program has ended or was stopped.
  virtual void pass_over(std::string_view /*line*/) {}
  /// Lets the language follow its own jumps, loops and calls.
  virtual void follow(Playback& /*playback*/) {}
  /// What the program must still be closed with; empty if it has its end.
  [[nodiscard]] virtual std::string_view missing_end(bool has_ended) const { return has_ended ? "" : "M2 or M30"; }
};

/// Null for plain G-code, which needs none.
std::unique_ptr<Language> language_of(const Profile& profile, Simulator& simulator);

}  // namespace arcpost
