#pragma once

#include <array>

#include "engine/geometry/segment.hpp"

namespace arcpost {

struct Range {
  double from;
  double to;
};

/// The whole circle or line that a segment lies on.
struct Circle {
  Vec2 point;
  /// Of unit length, at that point.
  Vec2 heading;
  double curvature = 0;

  static Circle of(const Segment& segment) {
    return {segment.midpoint(), unit(segment.end - segment.start), segment.curvature()};
  }

  /// How far the point is to its right.
  [[nodiscard]] double offset_of(Vec2 other) const;
  /// The least and the most of that along a segment.
  [[nodiscard]] Range offsets_of(const Segment& segment) const;
};

/// Where a segment's own circle meets another.
struct Meeting {
  enum class Kind {
    crossing,
    /// They do not cross, and the one point is where they come nearest, if that is near.
    passing,
    /// They are the same, or run side by side all the way.
    none,
  };
  Kind kind = Kind::none;
  std::size_t count = 0;
  /// They may lie beyond the segment's ends.
  std::array<Vec2, 2> points{};
};

Meeting meet(const Segment& segment, const Circle& circle);

}  // namespace arcpost
