#include "engine/fit/biarc.hpp"

#include <array>

#include "engine/curves/split.hpp"
#include "engine/geometry/arc_math.hpp"
#include "engine/geometry/roots.hpp"

namespace arcpost {
namespace {

struct Knot {
  double t;
  Vec2 point;
  Vec2 heading;
};

struct Deviation {
  double size = 0;
  double t = 0;
};

class BiarcFitter {
 public:
  BiarcFitter(const Curve& curve, double tolerance, Contour& out) : curve_(curve), tolerance_(tolerance), out_(out) {}

  /// Halves the spiral until each part turns by less than 180°.
  void fit_spiral(double from, double to) {
    const int steps = 2 + static_cast<int>(2 * (to - from) * curve_.plain_parts());
    const Knot first = knot(from, 1);
    const Knot last = knot(to, -1);
    double turn = 0;
    Vec2 heading = first.heading;
    for (int i = 1; i <= steps && turn < largest_turn; ++i) {
      const Vec2 next = i == steps ? last.heading : curve_.heading(from + (to - from) * i / steps, 1);
      turn += std::abs(turn_between(heading, next));
      heading = next;
    }
    if (turn < largest_turn || to - from < finest_step) return fit(first, last);
    fit_spiral(from, (from + to) / 2);
    fit_spiral((from + to) / 2, to);
  }

 private:
  static constexpr double largest_turn = 0.999 * pi;
  static constexpr double finest_step = 1e-13;

  [[nodiscard]] Knot knot(double t, int side) const { return {t, curve_.at(t).point, curve_.heading(t, side)}; }

  void fit(const Knot& first, const Knot& last) {
    // So small that its headings are noise, as on either side of a cusp.
    const double size = integrate_speed(first.t, last.t);
    if (size <= 1e-3 * tolerance_ || last.t - first.t < finest_step) {
      if (first.point != last.point) out_.push_back({{first.point, last.point}, size});
      return;
    }
    const Deviation worst = append_if_close(first, last);
    if (worst.size <= tolerance_) return;
    constexpr double margin = 0.02;  // a split at the very end would make no progress
    const double split =
        std::clamp(worst.t, first.t + margin * (last.t - first.t), last.t - margin * (last.t - first.t));
    fit(first, knot(split, -1));
    fit(knot(split, 1), last);
  }

  [[nodiscard]] double integrate_speed(double from, double to) const {
    const auto speed = [&](double t) { return norm(curve_.at(t).velocity); };
    return (to - from) * (speed(from) + 4 * speed((from + to) / 2) + speed(to)) / 6;
  }

  Deviation append_if_close(const Knot& first, const Knot& last) {
    const Deviation hopeless{infinity, (first.t + last.t) / 2};
    const Vec2 chord = last.point - first.point;
    if (chord == Vec2{}) return hopeless;
    const double alpha = turn_between(first.heading, chord);
    const double beta = turn_between(chord, last.heading);

    constexpr double straight = 1e-7;  // radians
    if (std::abs(alpha) + std::abs(beta) < straight) {
      const Segment line{first.point, last.point};
      const Deviation worst = deviation(line, first.t, last.t);
      if (worst.size <= tolerance_) out_.push_back({line, worst.size});
      return worst.size <= tolerance_ ? worst : hopeless;
    }
    if (std::abs(alpha + beta) >= pi) return hopeless;

    // At the incentre the common tangent is parallel to the chord (Lemma 5.1). A part with an inflection that the
    // split into spirals passed over has no such triangle, and takes the biarc with equal chords.
    const Vec2 joint =
        alpha * beta > 0
            ? first.point + (std::sin(beta / 2) / std::sin((alpha + beta) / 2)) * rotated(chord, direction(-alpha / 2))
            : first.point + (0.5 / std::cos((alpha + beta) / 4)) * rotated(chord, direction(-(alpha + beta) / 4));
    if (joint == first.point || joint == last.point) return hopeless;
    const Segment left = Segment::leaving(first.point, first.heading, joint);
    const Segment right = Segment::leaving(last.point, -last.heading, joint).reversed();
    const Vec2 joint_heading = left.chord() > right.chord() ? left.end_direction() : right.start_direction();
    const auto past_joint = [&](double t) { return dot(curve_.at(t).point - joint, joint_heading); };
    if (past_joint(first.t) > 0 || past_joint(last.t) < 0) return hopeless;
    const double joint_t = find_root(past_joint, first.t, last.t);

    const Deviation on_left = deviation(left, first.t, joint_t);
    const Deviation on_right = deviation(right, joint_t, last.t);
    const Deviation worst = on_left.size > on_right.size ? on_left : on_right;
    if (worst.size <= tolerance_) {
      out_.push_back({left, on_left.size});
      out_.push_back({right, on_right.size});
    }
    return worst;
  }

  /// The greatest radial distance, which is at an end or where (Q - C)·Q′ = 0 (Theorem 3.1). A spiral has at most one
  /// such place on each arc; the samples leave room for more.
  [[nodiscard]] Deviation deviation(const Segment& arc, double from, double to) const {
    constexpr std::array fractions{0.0, 0.01, 0.2, 0.4, 0.6, 0.8, 0.99, 1.0};
    const Vec2 axis = arc.start_direction();
    const double k = arc.curvature();
    const auto motion = [&](double t) {  // along and across the arc
      const CurvePoint sample = curve_.at(t);
      return in_frame(in_frame(sample.velocity, axis),
                      circle_heading_near(in_frame(sample.point - arc.start, axis), k));
    };
    Deviation worst{0, from};
    const auto consider = [&](double t) {
      if (const double size = arc.distance_to(curve_.at(t).point); size > worst.size) worst = {size, t};
    };
    double last_t = from;
    double last_drift = 0;
    for (const double fraction : fractions) {
      const double t = from + (to - from) * fraction;
      const Vec2 now = motion(t);
      // Only while the curve keeps pace with the arc is the distance the same both ways.
      if (now.x < 0 && fraction > 0 && fraction < 1 && arc.chord() > 1e-3 * tolerance_) return {infinity, t};
      consider(t);
      if (now.y * last_drift < 0) consider(find_root([&](double u) { return motion(u).y; }, last_t, t));
      last_t = t;
      last_drift = now.y;
    }
    return worst;
  }

  const Curve& curve_;
  double tolerance_;
  Contour& out_;
};

}  // namespace

void fit_biarcs(const Curve& curve, double tolerance, Contour& out) {
  const std::vector<double> breaks = spiral_breaks(curve);
  BiarcFitter fitter(curve, tolerance, out);
  for (std::size_t i = 1; i < breaks.size(); ++i) fitter.fit_spiral(breaks[i - 1], breaks[i]);
}

}  // namespace arcpost
