#include "support/polygons.hpp"

namespace arcpost::test {
namespace {

constexpr double per_mm = 1e7;
constexpr double chord_error = 1e-3;

}  // namespace

Polygons polygons_of(const std::vector<Contour>& contours) {
  Polygons polygons;
  for (const Contour& contour : contours) {
    ClipperLib::Path& polygon = polygons.emplace_back();
    for (const Segment& edge : contour) {
      const Vec2 chord = edge.end - edge.start;
      const double half = 2 * std::atan(edge.bulge);
      // At least two to an arc, or Clipper would drop a thin lens.
      const int steps =
          (edge.bulge == 0 ? 1 : 2) +
          static_cast<int>(std::sqrt(std::abs(half) * norm(chord) * (1 + edge.bulge * edge.bulge) / 4 / chord_error));
      for (int i = 0; i < steps; ++i) {
        const double turned = half * i / steps;
        const Vec2 point =
            i == 0 ? edge.start
                   : edge.start + (std::sin(turned) / std::sin(half)) * rotated(chord, direction(turned - half));
        polygon.emplace_back(std::llround(point.x * per_mm), std::llround(point.y * per_mm));
      }
    }
  }
  return polygons;
}

Polygons filled(const Polygons& polygons, bool even_odd) {
  ClipperLib::Clipper clipper;
  clipper.AddPaths(polygons, ClipperLib::ptSubject, true);
  Polygons result;
  clipper.Execute(ClipperLib::ctUnion, result, even_odd ? ClipperLib::pftEvenOdd : ClipperLib::pftNonZero);
  return result;
}

Polygons combined(const Polygons& a, const Polygons& b, ClipperLib::ClipType how) {
  ClipperLib::Clipper clipper;
  clipper.AddPaths(a, ClipperLib::ptSubject, true);
  clipper.AddPaths(b, ClipperLib::ptClip, true);
  Polygons result;
  clipper.Execute(how, result, ClipperLib::pftPositive, ClipperLib::pftPositive);
  return result;
}

Polygons grown(const Polygons& polygons, double by) {
  ClipperLib::ClipperOffset offset(2, chord_error * per_mm);
  offset.AddPaths(polygons, ClipperLib::jtRound, ClipperLib::etClosedPolygon);
  Polygons result;
  offset.Execute(result, by * per_mm);
  return result;
}

double area_of(const Polygons& polygons) {
  double sum = 0;
  for (const ClipperLib::Path& polygon : polygons) sum += ClipperLib::Area(polygon) / (per_mm * per_mm);
  return sum;
}

}  // namespace arcpost::test
