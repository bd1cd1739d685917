#include "engine/fit/chords.hpp"

namespace arcpost {
namespace {

/// A position is an arc's index plus a fraction.
Vec2 point_along(std::span<const Segment> arcs, double position) {
  const std::size_t index = std::min(static_cast<std::size_t>(position), arcs.size() - 1);
  return arcs[index].point_at(position - static_cast<double>(index));
}

/// The line between two positions, with its distance from the arcs there. It gives up once that passes the tolerance.
FittedSegment chord_between(std::span<const Segment> arcs, double from, double to, double tolerance) {
  FittedSegment chord{{point_along(arcs, from), point_along(arcs, to)}};
  for (auto i = static_cast<std::size_t>(from); static_cast<double>(i) < to && chord.deviation <= tolerance; ++i) {
    const Segment part =
        arcs[i].part(std::max(0.0, from - static_cast<double>(i)), std::min(1.0, to - static_cast<double>(i)));
    double away = chord.distance_to(part.end);
    if (!part.is_line()) {  // an arc is also farthest where it runs parallel to the chord
      const double parallel = turn_between(part.start_direction(), chord.end - chord.start) / part.sweep();
      away = std::max(
          {away, chord.distance_to(part.point_at(std::clamp(parallel, 0.0, 1.0))), chord.distance_to(part.midpoint())});
    }
    chord.deviation = std::max(chord.deviation, away);
  }
  return chord;
}

}  // namespace

void fit_chords(std::span<const Segment> arcs, double tolerance, Contour& out) {
  constexpr double precision = 0.01;  // of a line's length
  const auto end = static_cast<double>(arcs.size());
  double step = 1;
  for (double from = 0; from < end;) {
    FittedSegment best;
    double fits = from;
    double fails = infinity;
    while (fits < end && (fits == from || fails - fits > precision * (fits - from))) {
      const double to =
          fails == infinity ? std::min(end, from + std::max(step, 2 * (fits - from))) : (fits + fails) / 2;
      const FittedSegment chord = chord_between(arcs, from, to, tolerance);
      if (chord.deviation > tolerance) {
        fails = to;
        continue;
      }
      fits = to;
      best = chord;
    }
    if (best.start != best.end) out.push_back(best);
    step = fits - from;
    from = fits;
  }
}

void flatten_arc(const Segment& arc, double tolerance, Contour& out) {
  const double largest_sweep =
      arc.sagitta() <= tolerance ? infinity : 4 * std::asin(std::sqrt(tolerance / (2 * arc.radius())));
  const int count = std::max(1, static_cast<int>(std::ceil(std::abs(arc.sweep()) / largest_sweep)));
  for (int i = 0; i < count; ++i) {
    const Segment part = arc.part(static_cast<double>(i) / count, static_cast<double>(i + 1) / count);
    out.push_back({{part.start, part.end}, part.sagitta()});
  }
}

}  // namespace arcpost
