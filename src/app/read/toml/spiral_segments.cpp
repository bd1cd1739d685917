#include "app/read/toml/segments.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "engine/curves/spirals.hpp"

namespace arcpost {
namespace {

constexpr double least_turn = 1e-9;  // radians; below it the formulas divide noise by noise

double turn_of(const TomlTable& segment, const Pen& pen) {
  const double turn = pen.angle(segment, "angle");
  if (std::abs(turn) < least_turn)
    fail_at(segment.place("angle"), "`angle` is 0; give the turn in degrees, positive to the left");
  return turn;
}

double curvature_size(const TomlTable& segment, const Pen& pen, const std::string& end) {
  const double curvature = pen.required_curvature(segment, end);
  if (curvature <= 0)
    fail_at(segment.place(segment.has(end + "_radius") ? end + "_radius" : end + "_curvature"),
            "this must be above 0; the sign of `angle` gives the direction");
  return curvature;
}

std::pair<double, double> angle_range(const TomlTable& segment, const Pen& pen) {
  for (const char* key : {"start_angle", "end_angle"}) {
    if (pen.angle(segment, key) < 0)
      fail_at(segment.place(key), "`{}` is negative; give 0 or more, and `mirror = true` to turn the other way", key);
  }
  const std::pair range{pen.angle(segment, "start_angle"), pen.angle(segment, "end_angle")};
  if (std::abs(range.first - range.second) < least_turn)
    fail_at(segment.place("end_angle"),
            "`start_angle` and `end_angle` are the same, so the spiral has no length; change one");
  return range;
}

}  // namespace

void draw_polynomial_spiral(const TomlTable& segment, Pen& pen) {
  const auto kind = static_cast<PolynomialSpiral>(
      segment.choice("type", {"quadratic-spiral", "cubic-spiral", "ph-cubic-spiral", "ph-quintic-spiral"}));
  const double turn = turn_of(segment, pen);
  if (std::abs(turn) >= largest_turn(kind)) {
    fail_at(segment.place("angle"), "a {} turns by less than {}°; give a smaller `angle`, or use a clothoid",
            segment.text("type"), plain_number(degrees(largest_turn(kind)), 2));
  }
  pen.draw_from_here(polynomial_spiral(kind, std::abs(turn), curvature_size(segment, pen, "end")), turn < 0);
}

void draw_log_spiral(const TomlTable& segment, Pen& pen) {
  const double turn = turn_of(segment, pen);
  const double start = curvature_size(segment, pen, "start");
  const double end = curvature_size(segment, pen, "end");
  constexpr double widest_ratio = 1e9;  // past it the tight end is lost in the rounding of the wide one
  if (std::max(start, end) > widest_ratio * std::min(start, end))
    fail("one radius is over a billion times the other; bring them closer together");
  pen.draw_from_here(logarithmic_spiral(std::abs(turn), start, end), turn < 0);
}

void draw_archimedean_spiral(const TomlTable& segment, Pen& pen) {
  const auto [from, to] = angle_range(segment, pen);
  const double m = segment.number_or("m", 1);
  if (m < 0.1 || m > 10)
    fail_at(segment.place("m"), "`m` is {}; give a number from 0.1 to 10 (1 has an even pitch)", m);
  pen.draw_from_here(archimedean_spiral(pen.size(segment, "a"), m, from, to), is_set(segment, "mirror"));
}

void draw_involute(const TomlTable& segment, Pen& pen) {
  const auto [from, to] = angle_range(segment, pen);
  pen.draw_from_here(involute(pen.size(segment, "base_radius"), from, to), is_set(segment, "mirror"));
}

void draw_pitch_spiral(const TomlTable& segment, Pen& pen) {
  const Vec2 centre = pen.point(segment, "centre");
  if (segment.has("start_radius") && pen.has_start)
    fail_at(segment.place("start_radius"),
            "the spiral starts at the current point; leave out `start_radius`, or the path's `start`");
  if (!pen.has_start) pen.at = centre + Vec2{std::abs(segment.number_or("start_radius", 0)) * pen.mm_per_unit, 0};
  const double turns = segment.positive("turns");
  with_place([&] { return segment.place("turns"); }, [&] { pen.limits.check(Limit::turns, turns); });
  const double pitch = segment.number("pitch") * pen.mm_per_unit;
  const double radius = distance(centre, pen.at);
  constexpr double finest_pitch = 1e-6;  // as a share of the radius; the angle from the pole would lose its digits
  if (!(std::abs(pitch) > finest_pitch * radius + same_point))
    fail_at(segment.place("pitch"),
            "`pitch` is too near 0; give the change of radius in one turn, negative to run inwards");
  if (radius + pitch * turns < -same_point)
    fail_at(segment.place("turns"), "the spiral reaches its centre after {} turns; give no more than that",
            plain_number(radius / -pitch));
  const double a = std::abs(pitch) / (2 * pi);
  Pieces pieces;
  append_curve(pieces, archimedean_spiral(a, 1, radius / a, std::max(0.0, radius + pitch * turns) / a));
  // Outwards it runs anticlockwise, and inwards clockwise.
  const bool mirrored = is_set(segment, "clockwise") != (pitch < 0);
  const double bearing = radius > same_point ? angle_of(pen.at - centre) : pen.heading;
  append_transformed(pen.path.pieces, pieces,
                     Affine::shift(centre) * Affine::rotation(bearing) * Affine::scale(1, mirrored ? -1 : 1) *
                         Affine::rotation(-radius / a));
}

}  // namespace arcpost
