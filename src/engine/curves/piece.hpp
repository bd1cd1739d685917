#pragma once

#include <span>

#include "engine/curves/curve.hpp"
#include "engine/geometry/affine.hpp"
#include "engine/geometry/segment.hpp"

namespace arcpost {

/// Closer than this, in mm, two points are the same: far below any machine, far above a double's noise.
constexpr double same_point = 1e-7;

/// One step of a path: an exact line or arc, or a curve.
struct Piece {
  /// The line or arc itself. For a curve, only its end points mean anything.
  Segment segment{};
  CurvePtr curve{};

  [[nodiscard]] bool is_exact() const { return !curve; }
  [[nodiscard]] Vec2 start() const { return segment.start; }
  [[nodiscard]] Vec2 end() const { return segment.end; }
  [[nodiscard]] Vec2 point_at(double t) const { return curve ? curve->at(t).point : segment.point_at(t); }
  [[nodiscard]] Vec2 start_heading() const { return curve ? curve->heading(0, 1) : segment.start_direction(); }
  [[nodiscard]] Vec2 end_heading() const { return curve ? curve->heading(1, -1) : segment.end_direction(); }
};

using Pieces = std::vector<Piece>;

// Each of these leaves out what has no extent.
void append_line(Pieces& pieces, Vec2 from, Vec2 to);
void append_segment(Pieces& pieces, const Segment& segment);
void append_curve(Pieces& pieces, CurvePtr curve);
/// A Bézier that is really a line or a circular arc becomes one.
void append_bezier(Pieces& pieces, ControlNet net);
/// The image under `shape` of the unit circle from the angle `from`, through `sweep`: of any number of turns.
void append_ellipse(Pieces& pieces, const Affine& shape, double from, double sweep);
void append_arc(Pieces& pieces, Vec2 centre, double radius, double from, double sweep);

/// The curve between two parameters, in that direction.
void append_part(Pieces& pieces, const CurvePtr& curve, double from, double to);

/// Spirals take only maps that keep circles; lines, arcs and Béziers take any.
void append_transformed(Pieces& pieces, std::span<const Piece> source, const Affine& map);
void reverse(Pieces& pieces);

/// A circular arc as exact rational quadratics.
std::vector<ControlNet> arc_as_beziers(const Segment& arc);

}  // namespace arcpost
