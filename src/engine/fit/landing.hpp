#pragma once

#include <array>

#include "engine/fit/guide.hpp"
#include "engine/geometry/contour.hpp"

// Ways to arrive exactly at a node of the guide.
namespace arcpost {

/// A fitted segment, and the node that its end is abreast of.
struct GuidedSegment : FittedSegment {
  int node = 0;
};

/// A pose abreast of a node.
struct Station {
  Pose pose;
  int node;
};

class Lander {
 public:
  Lander(const Guide& guide, const FitOptions& options) : guide_(guide), options_(options) {}

  /// The segment, if it is within the tolerance and the controller can take it. One too flat for that becomes a line.
  [[nodiscard]] std::optional<GuidedSegment> checked(Segment segment, int from, int to) const;

  /// One line or arc from the node `from` to the end of the guide.
  [[nodiscard]] std::optional<GuidedSegment> single(int from, const RunEnds& ends) const;

  /// One arc from a station to the end of the guide.
  [[nodiscard]] std::optional<GuidedSegment> last_arc(const Station& start,
                                                      const std::optional<Vec2>& end_heading) const;

  /// Two tangent arcs between two stations, with the joint abreast of a node from `earliest` to `latest`. It tries
  /// at most `tries` nodes, from the middle outwards.
  [[nodiscard]] std::optional<std::array<GuidedSegment, 2>> biarc(const Station& start, const Station& end,
                                                                  int earliest, int latest, int tries) const;

  /// The first node from which one arc might arrive at the end of the guide with this heading.
  [[nodiscard]] int earliest_last_arc(Vec2 end_heading) const;

 private:
  [[nodiscard]] bool keeps_heading(const Segment& segment, Vec2 actual, const std::optional<Vec2>& wanted) const;
  [[nodiscard]] Segment best_arc_between_ends(int from) const;

  const Guide& guide_;
  const FitOptions& options_;
};

}  // namespace arcpost
