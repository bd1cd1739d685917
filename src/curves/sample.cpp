#include "curves/sample.hpp"

#include "base/error.hpp"
#include "curves/bezier.hpp"
#include "geometry/arc_math.hpp"

namespace arcpost {
namespace {

/// Splits the parameter range until the arc through each part's ends and middle is accurate. The measure is the
/// curve's velocity at those three points: with the error zero at all three, its slopes there bound it in between.
class Sampler {
 public:
  Sampler(const Curve& curve, double accuracy, std::vector<Segment>& arcs, std::vector<double>* ends)
      : curve_(curve), accuracy_(accuracy), arcs_(arcs), ends_(ends) {}

  void sample(double from, const CurvePoint& first, double to, const CurvePoint& last, int parts) {
    CurvePoint start = first;
    const double step = (to - from) / parts;
    for (int i = 1; i <= parts; ++i) {
      const CurvePoint end = i == parts ? last : curve_.at(from + step * i);
      sample_part(from + step * (i - 1), start, i == parts ? to : from + step * i, end);
      start = end;
    }
  }

 private:
  // A cubic with zeros at 0, 1/2 and 1 peaks at 0.048 of its end slope. Twice that covers the higher terms.
  static constexpr double peak_per_slope = 0.1;
  // Of half a part. Keeps every arc so flat that a parabola describes its distance from another.
  static constexpr double largest_turn = 0.2;
  static constexpr double largest_slope = 0.02;  // so that short arcs do not meet at what looks like a corner
  static constexpr double most_parts = 5;        // at once: the error is rarely even along a long part
  static constexpr double finest_step = 1e-14;

  void sample_part(double from, const CurvePoint& start, double to, const CurvePoint& end) {
    const double step = to - from;
    const CurvePoint middle = curve_.at(from + step / 2);
    const Vec2 a = middle.point - start.point;
    const Vec2 b = end.point - middle.point;
    const Vec2 chord = end.point - start.point;
    // The velocity's middle control vector if it is a quadratic; with the other two it encloses every velocity.
    const Vec2 inner = 2 * middle.velocity - 0.5 * (start.velocity + end.velocity);
    const double fastest = std::max({norm_squared(start.velocity), norm_squared(inner), norm_squared(end.velocity)});
    if (!std::isfinite(fastest + norm_squared(chord)))
      fail("a curve is too large or too extreme to compute; check its numbers");
    if (fastest * step * step <= accuracy_ * accuracy_ || step < finest_step) {
      if (start.point == end.point) return;
      arcs_.push_back({start.point, end.point});
      if (ends_ != nullptr) ends_->push_back(to);
      return;
    }

    const Vec2 bend = in_frame(b, a);
    const double still = -1e-9 * fastest * step;  // lets a velocity of zero pass for all its rounding noise
    const bool advances =
        bend.x > 0 && dot(start.velocity, a) >= still && dot(inner, chord) >= still && dot(end.velocity, b) >= still;
    double parts = 2;
    if (advances) {
      // The circle's heading at each point is a product of the three chords.
      const double squares = norm_squared(a) * norm_squared(b) * norm_squared(chord);
      const double slope_squared = std::max({sine_squared(start.velocity, rotated(in_frame(a, b), chord), fastest),
                                             sine_squared(middle.velocity, rotated(in_frame(a, chord), b), fastest),
                                             sine_squared(end.velocity, rotated(bend, chord), fastest)}) /
                                   squares;
      // Simpson's rule holds where the velocity really is near a quadratic.
      const Vec2 unexplained = chord - (step / 6) * (start.velocity + 4 * middle.velocity + end.velocity);
      const double error_squared = peak_per_slope * peak_per_slope * slope_squared * norm_squared(chord);
      const double excess_squared = error_squared / (accuracy_ * accuracy_);
      const bool plain =
          norm_squared(unexplained) <= 1e-4 * norm_squared(chord) && slope_squared <= largest_slope * largest_slope;
      if (excess_squared <= 1 && std::abs(bend.y) <= largest_turn * bend.x && plain) {
        const double half_curvature = bend.y / std::sqrt(squares);
        append_arc(start.point, middle.point, half_curvature);
        append_arc(middle.point, end.point, half_curvature);
        if (ends_ != nullptr) ends_->insert(ends_->end(), {from + step / 2, to});
        return;
      }
      // The error falls with the cube of the length.
      while (parts < most_parts && (parts * parts * parts * parts * parts * parts < excess_squared ||
                                    parts * largest_turn * bend.x < std::abs(bend.y)))
        ++parts;
    }
    if (parts > 2) return sample(from, start, to, end, static_cast<int>(parts));
    sample_part(from, start, from + step / 2, middle);
    sample_part(from + step / 2, middle, to, end);
  }

  /// Times the heading's squared length. A velocity that is only rounding noise has no direction to compare.
  static double sine_squared(Vec2 velocity, Vec2 heading, double fastest) {
    const double across = cross(velocity, heading);
    return across * across / std::max(norm_squared(velocity), 1e-12 * fastest);
  }

  void append_arc(Vec2 start, Vec2 end, double half_curvature) {
    const double sine = half_curvature * distance(start, end);
    const double square = sine * sine;  // at most 0.04, so four terms give tan(asin(s) / 2) to 1e-7 of itself
    arcs_.push_back({start, end, sine * (0.5 + square * (0.125 + square * (0.0625 + square * 0.0390625)))});
  }

  const Curve& curve_;
  double accuracy_;
  std::vector<Segment>& arcs_;
  std::vector<double>* ends_;
};

/// Fine for the piece's size, which is all that measuring needs.
std::vector<Segment> sample_to_measure(const Piece& piece) {
  if (piece.is_exact()) return {piece.segment};
  const double size = distance(piece.start(), piece.point_at(0.3)) +
                      distance(piece.point_at(0.3), piece.point_at(0.7)) + distance(piece.point_at(0.7), piece.end());
  return sample_pieces({&piece, 1}, std::max(1e-6 * size, same_point));
}

}  // namespace

void sample_curve(const Curve& curve, double accuracy, std::vector<Segment>& arcs, std::vector<double>* ends) {
  Sampler(curve, accuracy, arcs, ends).sample(0, curve.at(0), 1, curve.at(1), curve.plain_parts());
}

std::vector<Segment> sample_pieces(std::span<const Piece> pieces, double accuracy) {
  std::vector<Segment> arcs;
  for (const Piece& piece : pieces) {
    if (piece.is_exact()) {
      arcs.push_back(piece.segment);
    } else {
      sample_curve(*piece.curve, accuracy, arcs);
    }
  }
  return arcs;
}

Box bounds(std::span<const Piece> pieces) {
  Box box;
  for (const Piece& piece : pieces) box.add(Box{piece.end(), piece.end()});
  for (const Piece& piece : pieces) {
    if (!box.contains(rough_bounds({&piece, 1}))) box.add(bounds(sample_to_measure(piece)));
  }
  return box;
}

double length(std::span<const Piece> pieces) {
  double sum = 0;
  for (const Piece& piece : pieces) {
    for (const Segment& arc : sample_to_measure(piece)) sum += arc.length();
  }
  return sum;
}

Box rough_bounds(std::span<const Piece> pieces) {
  Box box;
  const auto add = [&](Vec2 point) { box.add(std::isfinite(point.x + point.y) ? point : Vec2{infinity, infinity}); };
  for (const Piece& piece : pieces) {
    add(piece.start());
    add(piece.end());
    if (const auto* bezier = dynamic_cast<const Bezier*>(piece.curve.get())) {
      for (const Vec2 point : bezier->net().points) add(point);
    } else if (piece.curve) {
      // A spiral stays within a step's length of its samples.
      const int steps = 4 * piece.curve->plain_parts();
      for (int i = 0; i <= steps; ++i) {
        const CurvePoint sample = piece.curve->at(static_cast<double>(i) / steps);
        const double reach = norm(sample.velocity) / steps;
        add(sample.point - Vec2{reach, reach});
        add(sample.point + Vec2{reach, reach});
      }
    } else {
      if (!std::isfinite(piece.segment.bulge)) add({infinity, infinity});
      box.add(bounds(piece.segment));
    }
  }
  return box;
}

}  // namespace arcpost
