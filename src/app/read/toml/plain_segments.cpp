#include "app/read/toml/segments.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "engine/curves/nurbs.hpp"

namespace arcpost {
namespace {

void draw_arc_to(const TomlTable& segment, Pen& pen) {
  refuse_beside(segment, "to", {"centre"});
  const Vec2 to = pen.point(segment, "to");
  const double chord = distance(pen.at, to);
  if (chord <= same_point)
    fail_at(segment.place("to"), "the arc ends where it starts; use a `circle` for a whole turn");
  Segment arc = Segment::leaving(pen.at, direction(pen.heading), to);
  if (segment.has("through")) {
    refuse_beside(segment, "through", {"radius"});
    const Vec2 via = pen.point(segment, "through");
    if (std::min(distance(via, pen.at), distance(via, to)) <= same_point)
      fail_at(segment.place("through"), "`through` is one of the arc's ends; give a point between them");
    arc = Segment::through(pen.at, via, to);
    if (arc.is_line() && dot(via - pen.at, to - via) < 0) arc.bulge = infinity;
  } else if (segment.has("radius")) {
    const double sine = chord / (2 * segment.number("radius") * pen.mm_per_unit);
    if (!(std::abs(sine) <= 1 + 1e-9))
      fail_at(segment.place("radius"), "this radius cannot reach `to`; give at least {}",
              plain_number(chord / 2 / pen.mm_per_unit, 6));
    arc.bulge = std::tan(std::asin(std::clamp(sine, -1.0, 1.0)) / 2);
  } else if (arc.is_line() && dot(direction(pen.heading), to - pen.at) < 0) {
    arc.bulge = infinity;
  }
  if (!(arc.sagitta() <= pen.limits[Limit::coordinate]))
    fail("no arc runs this way: its points lie on one line, out of order; move one of them");
  append_segment(pen.path.pieces, arc);
}

void draw_round(Pen& pen, Vec2 centre, double sweep) {
  if (distance(centre, pen.at) <= same_point)
    fail("the centre is the current point, so the radius is 0; move one of them, or give a `circle` its `radius`");
  append_arc(pen.path.pieces, centre, distance(centre, pen.at), angle_of(pen.at - centre), sweep);
}

}  // namespace

void draw_line(const TomlTable& segment, Pen& pen) {
  const bool has_end = one_of(segment, {"to", "length"}) == "to";
  append_line(pen.path.pieces, pen.at,
              has_end ? pen.point(segment, "to") : pen.at + pen.size(segment, "length") * direction(pen.heading));
}

void draw_arc(const TomlTable& segment, Pen& pen) {
  if (one_of(segment, {"angle", "to"}) == "to") return draw_arc_to(segment, pen);
  refuse_beside(segment, "angle", {"through"});
  const double sweep = pen.angle(segment, "angle");
  if (sweep == 0) fail_at(segment.place("angle"), "`angle` is 0; give the turn in degrees, positive to the left");
  if (one_of(segment, {"radius", "centre"}) == "centre") return draw_round(pen, pen.point(segment, "centre"), sweep);
  const double radius = segment.positive("radius") * pen.mm_per_unit;
  if (std::abs(sweep) > pi)
    return draw_round(pen, pen.at + std::copysign(radius, sweep) * left_of(direction(pen.heading)), sweep);
  // By its chord, so that a flat arc keeps its digits.
  append_segment(pen.path.pieces,
                 {pen.at, pen.at + 2 * radius * std::sin(std::abs(sweep) / 2) * direction(pen.heading + sweep / 2),
                  std::tan(sweep / 4)});
}

void draw_circle(const TomlTable& segment, Pen& pen) {
  const Vec2 centre = pen.point(segment, "centre");
  if (segment.has("radius") || segment.has("diameter")) {
    const std::string_view key = one_of(segment, {"radius", "diameter"});
    const double radius = pen.size(segment, key) / (key == "diameter" ? 2 : 1);
    if (!pen.has_start) pen.at = centre + Vec2{radius, 0};
    constexpr double typed_digits = 1e-3;  // mm
    if (std::abs(distance(pen.at, centre) - radius) > typed_digits)
      fail_at(segment.place(key), "this circle misses the current point {}; give it a path of its own with no `start`",
              point_text(pen.at / pen.mm_per_unit));
    if (pen.path.pieces.empty()) pen.at = centre + radius * unit(pen.at - centre);
  }
  draw_round(pen, centre, is_set(segment, "clockwise") ? -2 * pi : 2 * pi);
}

void draw_nurbs(const TomlTable& segment, Pen& pen) {
  Nurbs nurbs{.points = pen.points_from_here(segment, "points")};
  nurbs.degree = segment.text("type") == "bezier" ? nurbs.points.size() - 1
                                                  : static_cast<std::size_t>(segment.whole("degree", 1, 1000000));
  pen.limits.check(Limit::degree, static_cast<double>(nurbs.degree));
  if (segment.has("knots")) nurbs.knots = segment.numbers("knots");
  if (segment.has("weights")) nurbs.weights = segment.numbers("weights");
  Pieces pieces;
  append_nurbs(pieces, std::move(nurbs));
  if (!pieces.empty() && !pen.path.pieces.empty() && distance(pieces.front().start(), pen.at) > same_point) {
    fail_at(segment.place("knots"),
            "with these knots the curve starts at {}, away from the current point; repeat the first knot `degree` + 1 "
            "times",
            point_text(pieces.front().start() / pen.mm_per_unit));
  }
  pen.path.pieces.insert(pen.path.pieces.end(), pieces.begin(), pieces.end());
}

}  // namespace arcpost
