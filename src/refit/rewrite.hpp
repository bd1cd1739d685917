#pragma once

#include "fit/options.hpp"
#include "gcode/precision.hpp"
#include "refit/run.hpp"

namespace arcpost {

/// Fills in a batch's output: each run that gets shorter is replaced, and all else is copied byte for byte.
class Rewriter {
 public:
  Rewriter(const Profile& profile, const FitOptions& options);

  void rewrite(Batch& batch) const;

 private:
  /// The program's own mode decides how centres are written. Where only a setting of the machine does, there are none.
  [[nodiscard]] const Profile& profile_for(const MoveRun& run) const;
  /// If it is worth it, appends the run's new lines to the output, and returns the line that would restore G1.
  std::optional<std::string> replace(const MoveRun& run, const Precision& precision, Batch& batch) const;

  Profile by_offsets_;
  Profile by_centres_;
  Profile by_radius_;
  FitOptions options_;
};

}  // namespace arcpost
