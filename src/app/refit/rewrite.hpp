#pragma once

#include "app/refit/run.hpp"
#include "engine/fit/options.hpp"
#include "post/precision.hpp"

namespace arcpost {

/// What refitting makes of one run.
struct Replacement {
  /// Empty if the run stays as it is.
  std::string lines{};
  /// The line that would restore G1 after them.
  std::string back_to_g1{};
  /// The run stays as it would have grown in bytes.
  bool is_not_worth_it = false;
  double deviation = 0;
  /// The bits of `Unstated` that the new moves rely on.
  unsigned assumed = 0;
  bool has_set_a_plane = false;
};

/// Fills in a batch's output: each run that gets shorter is replaced, and all else is copied byte for byte.
class Rewriter {
 public:
  Rewriter(const Profile& profile, const FitOptions& options);

  void rewrite(Batch& batch) const;

 private:
  /// The program's own mode decides how centres are written. Where only a setting of the machine does, there are none.
  [[nodiscard]] const Profile& profile_for(const MoveRun& run) const;
  [[nodiscard]] Replacement replace(const MoveRun& run, const Precision& precision, const Batch& batch) const;
  /// One for each run.
  [[nodiscard]] std::vector<Replacement> replace_all(const Batch& batch) const;

  Profile by_offsets_;
  Profile by_centres_;
  Profile by_radius_;
  FitOptions options_;
};

}  // namespace arcpost
