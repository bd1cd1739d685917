#include "cam/plan/steps/measured_contour.hpp"

#include <algorithm>

namespace arcpost {

MeasuredContour::MeasuredContour(const Contour& contour) : contour_(contour), starts_{0} {
  for (const Segment& segment : contour) starts_.push_back(starts_.back() + segment.length());
}

std::size_t MeasuredContour::segment_at(double along) const {
  return static_cast<std::size_t>(std::upper_bound(starts_.begin() + 1, starts_.end() - 1, along) - starts_.begin()) -
         1;
}

Vec2 MeasuredContour::point_at(double along) const {
  return along >= length() ? contour_.back().end : stretch(along, length()).segment.start;
}

double MeasuredContour::nearest(Vec2 point) const {
  std::size_t best = 0;
  double least = infinity;
  for (std::size_t i = 0; i < contour_.size(); ++i) {
    const double away = contour_[i].distance_to(point);
    if (away < least) best = i;
    least = std::min(least, away);
  }
  return starts_[best] + std::clamp(contour_[best].fraction_at(point), 0.0, 1.0) * (starts_[best + 1] - starts_[best]);
}

double MeasuredContour::snapped(double along) const {
  constexpr double needless = 0.02;  // mm
  const std::size_t i = segment_at(along);
  const double joint = along - starts_[i] < starts_[i + 1] - along ? starts_[i] : starts_[i + 1];
  return std::abs(joint - along) < needless ? joint : along;
}

MeasuredContour::Stretch MeasuredContour::stretch(double from, double to) const {
  const std::size_t i = segment_at(from);
  const double end = std::min(to, starts_[i + 1]);
  const auto fraction = [&](double along) {
    return along >= starts_[i + 1] ? 1 : (along - starts_[i]) / (starts_[i + 1] - starts_[i]);
  };
  return {contour_[i].reshaped(contour_[i].part(fraction(from), fraction(end))), end};
}

}  // namespace arcpost
