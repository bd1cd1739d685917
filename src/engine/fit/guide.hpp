#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/fit/options.hpp"
#include "engine/lanes/lanes.hpp"

namespace arcpost {

/// A place and a unit heading.
struct Pose {
  Vec2 at;
  Vec2 heading;
};

inline Leaving leaving(const Pose& pose, double curvature) {
  return {pose.at.x, pose.at.y, pose.heading.x, pose.heading.y, curvature};
}

/// The greatest distance from the circle that has this curvature.
double distance_of(const PowerRange& range, double curvature);

/// The headings that a run must leave and arrive with. At a corner there is none.
struct RunEnds {
  std::optional<Vec2> start{};
  std::optional<Vec2> end{};
};

/// A smooth run as the search sees it: a polyline with bulges whose nodes are dense where curvature changes fast.
class Guide {
 public:
  /// `arcs` must join end to end, and each must have a length.
  void build(std::span<const Segment> arcs, const RunEnds& ends, double tolerance, const Effort& effort);

  [[nodiscard]] int last() const { return last_; }
  [[nodiscard]] double length() const { return length_; }
  [[nodiscard]] NodeArrays nodes() const { return {x_.data(), y_.data(), bulges_.data(), last_}; }
  [[nodiscard]] Vec2 node(int i) const { return {x_[i], y_[i]}; }
  [[nodiscard]] Segment span(int i) const { return {node(i), node(i + 1), bulges_[i]}; }
  [[nodiscard]] Pose pose(int i) const;
  /// Where the node lies in the arcs it was built from: an index plus a fraction.
  [[nodiscard]] double source(int i) const { return sources_[i]; }

  /// How far, from the node `from` up to `to`, the guide keeps pace with the circle and stays within the tolerance of
  /// it. This holds between the nodes too.
  [[nodiscard]] PowerRange follow(const Leaving& circle, int from, int to, double tolerance) const {
    return fastest_lanes().follow(nodes(), circle, from, to, tolerance);
  }

  [[nodiscard]] int reach(const Leaving& circle, int from, int to, double tolerance) const {
    return fastest_lanes().reach(nodes(), circle, from, to, tolerance);
  }

  /// The distance, both ways, between the segment and the guide between two nodes, if it is within the tolerance.
  [[nodiscard]] std::optional<double> deviation(const Segment& segment, int from, int to, double tolerance) const;

 private:
  /// What belongs to an end of an arc that is being divided.
  struct End {
    double spacing;  // that the nodes should have there
    double source;
  };

  void append(const Segment& arc, double length, End start, End end);
  void divide(const Segment& arc, double length, End start, End end);
  void add_node(Vec2 at, double bulge, double source);

  // These four are longer than the guide, as `NodeArrays` asks.
  std::vector<double> x_;
  std::vector<double> y_;
  std::vector<double> bulges_;
  std::vector<double> sources_;
  int last_ = 0;
  double length_ = 0;
  std::vector<double> lengths_;  // these two only while building; kept so that a reused guide allocates nothing
  std::vector<double> sizes_;
};

}  // namespace arcpost
