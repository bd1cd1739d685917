#pragma once

#include <algorithm>

#include "arcpost/geometry/vec2.hpp"

namespace arcpost {

/// A line, or a circular arc of less than a full turn. One form serves both, so a nearly flat arc loses no digits.
struct Segment {
  Vec2 start{};
  Vec2 end{};
  /// tan(sweep / 4), as in DXF: 0 for a line, 1 for half a circle to the left.
  double bulge = 0;

  /// The arc that leaves `start` in the unit direction `heading`.
  static Segment leaving(Vec2 start, Vec2 heading, Vec2 end);
  static Segment through(Vec2 start, Vec2 via, Vec2 end);

  [[nodiscard]] bool is_line() const { return bulge == 0; }
  [[nodiscard]] double chord() const { return distance(start, end); }
  [[nodiscard]] double sweep() const { return 4 * std::atan(bulge); }
  [[nodiscard]] double length() const;
  /// Positive to the left.
  [[nodiscard]] double curvature() const;
  /// The greatest distance between the arc and its chord.
  [[nodiscard]] double sagitta() const { return std::abs(bulge) * chord() / 2; }
  /// Of an arc; a line has none.
  [[nodiscard]] double radius() const { return 1 / std::abs(curvature()); }
  [[nodiscard]] Vec2 centre() const;

  [[nodiscard]] Vec2 start_direction() const;
  [[nodiscard]] Vec2 end_direction() const;
  [[nodiscard]] Vec2 midpoint() const { return 0.5 * (start + end) - (bulge / 2) * left_of(end - start); }
  /// `fraction` is a share of the length, from 0 to 1.
  [[nodiscard]] Vec2 point_at(double fraction) const;
  /// Of unit length.
  [[nodiscard]] Vec2 direction_at(double fraction) const;
  [[nodiscard]] Segment part(double from, double to) const;
  [[nodiscard]] Segment reversed() const { return {end, start, -bulge}; }

  /// Each point moved along its normal. An arc must not be moved past its centre.
  [[nodiscard]] Segment moved_left(double by) const {
    return {start + by * left_of(start_direction()), end + by * left_of(end_direction()), bulge};
  }

  /// Where the point's foot on the whole line or circle is; under 0 or over 1 if that is off the segment.
  [[nodiscard]] double fraction_at(Vec2 point) const;
  [[nodiscard]] double distance_to(Vec2 point) const;
  [[nodiscard]] Vec2 nearest_to(Vec2 point) const { return point_at(std::clamp(fraction_at(point), 0.0, 1.0)); }
  /// Between the arc and its chord; positive if it turns left.
  [[nodiscard]] double lens_area() const;
};

}  // namespace arcpost
