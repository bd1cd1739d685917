#pragma once

#include <vector>

#include "engine/geometry/contour.hpp"

namespace arcpost {

/// A contour measured along its length.
class MeasuredContour {
 public:
  explicit MeasuredContour(const Contour& contour);

  [[nodiscard]] double length() const { return starts_.back(); }
  [[nodiscard]] double start_of(std::size_t segment) const { return starts_[segment]; }
  [[nodiscard]] Vec2 point_at(double along) const;
  /// How far along the point of the contour is that is nearest to this one.
  [[nodiscard]] double nearest(Vec2 point) const;
  /// The same distance, or that of a joint so near that stopping short of it would leave a needless tiny block.
  [[nodiscard]] double snapped(double along) const;

  struct Stretch {
    FittedSegment segment;
    double end;
  };
  /// From `from` to the next joint, or to `to` if that is sooner. Both lie in the first lap.
  [[nodiscard]] Stretch stretch(double from, double to) const;

 private:
  [[nodiscard]] std::size_t segment_at(double along) const;

  const Contour& contour_;
  std::vector<double> starts_;
};

}  // namespace arcpost
