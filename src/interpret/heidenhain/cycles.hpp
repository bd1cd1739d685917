#pragma once

#include "interpret/heidenhain/paths.hpp"

namespace arcpost::heidenhain {

/// What `CYCL DEF` defines: cycles that are called at a hole, and those that act at once.
class Cycles {
 public:
  Cycles(Simulator& simulator, Parameters& parameters, Paths& paths)
      : simulator_(simulator), parameters_(parameters), paths_(paths) {}

  /// What follows `CYCL DEF`. The newer cycles take their values from the Q parameters that the next lines set.
  void define(Scanner& scanner);
  /// Those lines are over.
  void end_definition();
  [[nodiscard]] bool is_defining() const { return defined_ > 0; }
  /// Runs the active cycle where the tool stands. `rise` is added to its surface.
  void call(double rise = 0);

 private:
  void define_by_parts(int number, int part, Scanner& scanner, Block& block);
  void set_frame(int number, Scanner& scanner, Block& block);
  void run_pattern(int number);
  /// 0 if it is not set.
  [[nodiscard]] double q(int number) const;
  [[nodiscard]] std::optional<Hole> hole_by_parts() const;
  [[nodiscard]] std::optional<Hole> hole_by_parameters() const;
  [[nodiscard]] Hole::Pecks pecks_by_parameters() const;
  [[nodiscard]] double in_mm_per_minute(double feed) const;

  Simulator& simulator_;
  Parameters& parameters_;
  Paths& paths_;
  /// The cycle whose Q parameters are being read, and the one that a call runs.
  int defined_ = 0;
  int active_ = 0;
  /// The values of an old cycle's blocks, from x.1 on.
  std::array<double, 5> parts_{};
  Vec3 shift_;
  Vec3 mirror_{1, 1, 1};
  double angle_ = 0;
  double scale_ = 1;
};

}  // namespace arcpost::heidenhain
