#include "app/read/svg/outline.hpp"

#include "base/error.hpp"

namespace arcpost::svg {

Pieces& Outline::pieces() {
  if (!drawing_) subpaths_.emplace_back();
  drawing_ = true;
  return subpaths_.back().pieces;
}

void Outline::move_to(Vec2 point) {
  at_ = start_ = point;
  drawing_ = false;
}

void Outline::line_to(Vec2 point) {
  append_line(pieces(), to_mm_(at_), to_mm_(point));
  at_ = point;
}

void Outline::bezier_to(std::initializer_list<Vec2> points) {
  ControlNet net;
  net.points.reserve(points.size() + 1);
  net.points.push_back(to_mm_(at_));
  for (const Vec2 point : points) net.points.push_back(to_mm_(at_ = point));
  append_bezier(pieces(), std::move(net));
}

void Outline::arc_to(Vec2 radii, double tilt, bool large, bool positive, Vec2 point) {
  if (distance(to_mm_(at_), to_mm_(point)) == 0) return;
  radii = {std::abs(radii.x), std::abs(radii.y)};
  if (radii.x == 0 || radii.y == 0) return line_to(point);
  // Where the ellipse is the unit circle, half the chord is the sine of half the sweep.
  const Vec2 tilted = in_frame(0.5 * (point - at_), direction(tilt));
  Vec2 half{tilted.x / radii.x, tilted.y / radii.y};
  const double growth = std::max(1.0, norm(half));  // radii that are too small grow until they reach
  half = half / growth;
  constexpr double half_circle_noise = 1e-14;  // its square root would move the centre of an exact half circle
  const double cosine = 1 - norm_squared(half) < half_circle_noise ? 0 : std::sqrt(1 - norm_squared(half));
  const double sweep = 2 * std::atan2(norm(half), large ? -cosine : cosine) * (positive ? 1 : -1);
  const Vec2 centre = (large == positive ? -cosine : cosine) * left_of(unit(half));
  const Affine shape = to_mm_ * Affine::shift(0.5 * (at_ + point)) * Affine::rotation(tilt) *
                       Affine::scale(radii.x * growth, radii.y * growth) * Affine::shift(centre);
  if (!std::isfinite(sweep + norm(shape.origin))) fail("an arc's radii are too extreme to compute; check its numbers");
  constexpr double straight = 1e-7;  // radians; the centre of a flatter arc is too far off to place its ends by
  if (std::abs(sweep) < straight) return line_to(point);
  append_ellipse(pieces(), shape, angle_of(-half - centre), sweep);
  at_ = point;
}

void Outline::close() {
  if (drawing_) {
    line_to(start_);
    subpaths_.back().closed = true;
  }
  move_to(start_);
}

}  // namespace arcpost::svg
