#include "engine/geometry/contour.hpp"

#include "engine/geometry/arc_math.hpp"

namespace arcpost {

double length(const Contour& contour) {
  double sum = 0;
  for (const Segment& segment : contour) sum += segment.length();
  return sum;
}

Box bounds(const Contour& contour) {
  Box box;
  for (const Segment& segment : contour) box.add(bounds(segment));
  return box;
}

double signed_area(const Contour& contour) {
  double sum = 0;
  for (const Segment& segment : contour)
    sum += cross(segment.start - contour.front().start, segment.end - contour.front().start) / 2 + segment.lens_area();
  return sum;
}

void reverse(Contour& contour) {
  std::reverse(contour.begin(), contour.end());
  for (Segment& segment : contour) segment = segment.reversed();
}

int winding_share(const Segment& segment, Vec2 point) {
  // A ray along +x against the chord, and then the lens between chord and arc. A point on the chord counts as a
  // hair to the right of it, then above, in both tests.
  const Vec2 chord = segment.end - segment.start;
  double side = cross(chord, point - segment.start);
  if (side == 0) side = chord.y != 0 ? -chord.y : chord.x;
  const bool ray_crosses = (segment.start.y > point.y) != (segment.end.y > point.y) && (side > 0) == (chord.y > 0);
  const int by_chord = ray_crosses ? (chord.y > 0 ? 1 : -1) : 0;
  if (side * segment.bulge >= 0) return by_chord;
  const double power = circle_power(in_frame(point - segment.midpoint(), unit(chord)), segment.curvature());
  return by_chord + (power * segment.bulge < 0 ? (segment.bulge > 0 ? 1 : -1) : 0);
}

bool encloses(const Contour& contour, Vec2 point) {
  int winding = 0;
  for (const Segment& segment : contour) winding += winding_share(segment, point);
  return winding != 0;
}

void start_at(Contour& contour, std::size_t index, double fraction) {
  std::rotate(contour.begin(), contour.begin() + static_cast<std::ptrdiff_t>(index), contour.end());
  if (fraction == 0) return;
  const FittedSegment whole = contour.front();
  contour.front() = whole.reshaped(whole.part(fraction, 1));
  contour.push_back(whole.reshaped(whole.part(0, fraction)));
}

}  // namespace arcpost
