#pragma once

// The fit's inner loops, which work on many numbers at once. Each is compiled for several processors, and gives the
// same bits on all. Plain pointers keep library code out of the files that are compiled for newer ones.
namespace arcpost {

/// Equal steps of a curve's parameter, and whether two arcs may stand for each.
// NOLINTBEGIN(modernize-avoid-c-arrays)
struct alignas(64) CurveParts {
  static constexpr int most = 8;
  struct Samples {
    double x[most], y[most], velocity_x[most], velocity_y[most];
  };

  Samples starts, middles, ends;
  /// 1 if the two arcs will do, more if the part must be divided into so many, and 0 if it is too small to be more than
  /// a line. Not a number if the curve is not finite there.
  double needed[most];
  double first_bulge[most], second_bulge[most];
  double from, to;
  int count;
};
// NOLINTEND(modernize-avoid-c-arrays)

/// How many arcs one walk takes. Every array below may be read and written this far past its end.
constexpr int walk_batch = 16;

/// A guide's nodes, and the bulge of the span that starts at each.
struct NodeArrays {
  const double* x;
  const double* y;
  const double* bulge;
  int last;
};

/// The circle, or line, that leaves a point with a unit heading.
struct Leaving {
  double x, y, heading_x, heading_y;
  double curvature;
};

/// Arcs that have a start and no end yet, with one array a field.
struct ArcArrays {
  double *x, *y, *heading_x, *heading_y;
  int* from;  // the node abreast of the start

  double* reach;  // a node number, with a fraction
  double* curvature;
  double *least, *most;  // the curvatures that hold up to the last whole node
};

struct WalkLimits {
  double band;
  double largest_curvature;
};

/// How far a guide keeps to a circle, and the range of its points' `circle_power` up to there.
struct PowerRange {
  int reached;
  double low, high;
};

struct LaneCode {
  /// Fills in the samples. `controls` are x and y of four points.
  void (*evaluate_cubic)(const double* controls, CurveParts& parts);
  void (*judge)(double accuracy, CurveParts& parts);

  /// Puts the starts of `count` arcs, from `first` on, on the circle, each abreast of its node.
  void (*start_on)(const NodeArrays& nodes, const Leaving& circle, const ArcArrays& arcs, int first, int count);
  /// Gives each of a batch of arcs, from `first` on, the curvature that follows the nodes farthest.
  void (*walk)(const NodeArrays& nodes, const WalkLimits& limits, const ArcArrays& arcs, int first);
  /// The same in single precision, which fits twice as many arcs in a register.
  void (*rough_walk)(const NodeArrays& nodes, const WalkLimits& limits, const ArcArrays& arcs, int first);
  /// See `Guide::follow`.
  PowerRange (*follow)(const NodeArrays& nodes, const Leaving& circle, int from, int to, double tolerance);
  /// The same, if only the node is wanted.
  int (*reach)(const NodeArrays& nodes, const Leaving& circle, int from, int to, double tolerance);
};

/// The widest version that this processor runs.
const LaneCode& fastest_lanes();

LaneCode portable_lanes();
LaneCode avx2_lanes();
LaneCode avx512_lanes();

}  // namespace arcpost
