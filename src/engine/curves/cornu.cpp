#include "engine/curves/cornu.hpp"

#include <algorithm>

#include "arcpost/geometry/fresnel.hpp"
#include "engine/geometry/quadrature.hpp"

namespace arcpost {
namespace {

/// (x - ln(1 + x)) / x², which cancels near 0.
double log_remainder(double x) {
  if (std::abs(x) > 0.1) return (x - std::log1p(x)) / (x * x);
  double sum = 0;
  for (int n = 17; n >= 2; --n) sum = 1.0 / n - x * sum;
  return sum;
}

}  // namespace

Vec2 Clothoid::point_at(double distance) const {
  return start + distance * fresnel_moments(sharpness * distance * distance, curvature * distance, heading)[0];
}

double CornuSpiral::curvature_at(double distance) const {  // Cross and Cripps (1)
  const double u = distance / length;
  return start_curvature + (end_curvature - start_curvature) * (1 + shape) * u / (1 + shape * u);
}

double CornuSpiral::heading_at(double distance) const {
  const double u = distance / length;
  const double remainder = shape == 0 ? 0.5 : log_remainder(shape * u);
  return distance * (start_curvature + (end_curvature - start_curvature) * (1 + shape) * u * remainder);
}

double sharpness_at(const CornuSpiral& spiral, double distance) {
  const double divisor = 1 + spiral.shape * distance / spiral.length;
  return (spiral.end_curvature - spiral.start_curvature) * (1 + spiral.shape) / (spiral.length * divisor * divisor);
}

double turn_bound(const CornuSpiral& spiral) {
  return spiral.length * std::max(std::abs(spiral.start_curvature), std::abs(spiral.end_curvature));
}

CornuCurve::CornuCurve(const CornuSpiral& spiral) : spiral_(spiral), anchors_{{0, {}}} {
  // A step turns by at most a radian, and stays well away from the pole of the curvature.
  const double longest = spiral.length / std::max(1.0, turn_bound(spiral));
  while (true) {
    const Anchor& last = anchors_.back();
    const double to_pole = spiral.shape == 0 ? longest * 4 : std::abs(last.distance + spiral.length / spiral.shape);
    const double next = last.distance + std::min(longest, to_pole / 3);
    if (!(next < spiral.length && next > last.distance)) break;
    anchors_.push_back({next, point_from(last, next)});
  }
}

Vec2 CornuCurve::point_from(const Anchor& anchor, double distance) const {
  return anchor.point +
         integrate([&](double s) { return direction(spiral_.heading_at(s)); }, anchor.distance, distance);
}

CurvePoint CornuCurve::at(double t) const {
  const double s = t * spiral_.length;
  const auto after = std::upper_bound(anchors_.begin() + 1, anchors_.end(), s,
                                      [](double value, const Anchor& anchor) { return value < anchor.distance; });
  return {point_from(*(after - 1), s), spiral_.length * direction(spiral_.heading_at(s))};
}

Derivatives CornuCurve::derivatives(double t) const {
  const double size = spiral_.length;
  const double k = spiral_.curvature_at(t * size);
  const Vec2 along = size * direction(spiral_.heading_at(t * size));
  return {along, size * k * left_of(along),
          size * size * (sharpness_at(spiral_, t * size) * left_of(along) - k * k * along)};
}

int CornuCurve::plain_parts() const { return parts_for_turn(turn_bound(spiral_)); }

std::vector<ControlNet> CornuCurve::as_beziers(double tolerance) const {
  std::vector<ControlNet> nets;
  for (const Quintic& quintic : cornu_quintics(spiral_, tolerance)) nets.push_back({{quintic.begin(), quintic.end()}});
  return nets;
}

void append_cornu(Pieces& pieces, const CornuSpiral& spiral, Vec2 start, double heading) {
  if (spiral.length <= same_point) return;
  Pieces local;
  const double turn = spiral.heading_at(spiral.length);
  const bool is_circular =
      std::abs(spiral.end_curvature - spiral.start_curvature) * spiral.length * spiral.length <= same_point / 100;
  if (is_circular) {
    // By chords, not about a centre, which may be too far off for a double.
    const int parts = std::max(1, static_cast<int>(std::ceil(std::abs(turn) / pi - 1e-9)));
    const double step = turn / parts;
    const double chord = spiral.length / parts * (step == 0 ? 1 : std::sin(step / 2) / (step / 2));
    Vec2 at;
    for (int i = 0; i < parts; ++i) {
      const Vec2 next = at + chord * direction(step * (i + 0.5));
      append_segment(local, {at, next, std::tan(step / 4)});
      at = next;
    }
  } else {
    append_curve(local, std::make_shared<CornuCurve>(spiral));
  }
  append_transformed(pieces, local, Affine::shift(start) * Affine::rotation(heading));
}

void append_clothoid(Pieces& pieces, const Clothoid& clothoid) {
  append_cornu(pieces, {clothoid.length, clothoid.curvature, clothoid.end_curvature()}, clothoid.start,
               clothoid.heading);
}

}  // namespace arcpost
