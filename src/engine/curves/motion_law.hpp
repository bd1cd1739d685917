#pragma once

#include <array>
#include <functional>
#include <string_view>
#include <vector>

namespace arcpost {

/// How far a cam's follower has risen, and that figure's first two derivatives.
struct Lift {
  double height = 0;
  double velocity = 0;
  double acceleration = 0;
};

/// A stretch of a cam over which the lift is one smooth function of the angle, in radians.
struct LiftSpan {
  double from;
  double to;
  std::function<Lift(double)> at;
  bool is_a_dwell = false;
};

enum class MotionLaw { dwell, constant_velocity, harmonic, cycloidal, modified_sine, modified_trapezoid, p345, p4567 };

/// In the order of `MotionLaw`.
constexpr std::array<std::string_view, 8> law_names{"dwell",         "constant-velocity",  "harmonic", "cycloidal",
                                                    "modified-sine", "modified-trapezoid", "3-4-5",    "4-5-6-7"};

/// For a rise of 1 as `x` goes from 0 to 1.
Lift unit_rise(MotionLaw law, double x);

/// Appends the spans of a motion that starts where the last one ends.
void append_motion(std::vector<LiftSpan>& spans, MotionLaw law, double rise, double angle);

/// The periodic cubic spline through lifts at rising angles, all within one turn.
std::vector<LiftSpan> spans_through(const std::vector<std::array<double, 2>>& table);

}  // namespace arcpost
