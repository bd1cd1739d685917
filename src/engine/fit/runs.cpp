#include "engine/fit/runs.hpp"

#include <optional>

namespace arcpost {
namespace {

/// Which exact pieces are only facets of a curve, or too small to be worth a block.
std::vector<bool> find_facets(const Pieces& pieces, const std::vector<bool>& smooth_before, const FitOptions& options) {
  constexpr double largest_arc_facet = 0.03;  // bulge: 7°
  constexpr double length_ratio = 5;          // a line that much longer than its neighbours was drawn as a line
  constexpr std::size_t fewest_facets = 4;    // fewer are a designed blend, such as a line between two fillets
  const std::size_t count = pieces.size();
  std::vector<bool> facet(count, false);
  const auto is_exact_and_flat = [&](std::size_t i) {
    return pieces[i].is_exact() && std::abs(pieces[i].segment.bulge) <= largest_arc_facet;
  };
  const auto chained = [&](std::size_t i) {
    return i > 0 && i < count && smooth_before[i] && is_exact_and_flat(i - 1) && is_exact_and_flat(i);
  };
  const auto kink = [&](std::size_t i) {
    return chained(i) ? distance(pieces[i - 1].end_heading(), pieces[i].start_heading()) : 0;
  };

  for (std::size_t first = 0, last = 1; first < count; first = last++) {
    while (chained(last)) ++last;
    if (last - first < fewest_facets) continue;
    for (std::size_t i = first; i < last; ++i) {
      const double length = pieces[i].segment.chord();
      const double neighbour =
          std::max(i > first ? pieces[i - 1].segment.chord() : 0, i + 1 < last ? pieces[i + 1].segment.chord() : 0);
      // A facet's distance from the curve it was cut from is an eighth of its length times the turn at its ends.
      facet[i] = length <= length_ratio * neighbour && length * std::max(kink(i), kink(i + 1)) / 8 <= options.tolerance;
    }
  }
  for (std::size_t i = 0; i < count; ++i) {
    if (!pieces[i].is_exact() || pieces[i].segment.chord() > options.tolerance) continue;
    const bool after_curve = i > 0 && smooth_before[i] && !pieces[i - 1].is_exact();
    const bool before_curve = i + 1 < count && smooth_before[i + 1] && !pieces[i + 1].is_exact();
    facet[i] = facet[i] || after_curve || before_curve;
  }
  return facet;
}

/// Whether the shorter of two lines lies within the tolerance of a curve through their joint.
bool may_be_facets(const Piece& before, const Piece& after, const FitOptions& options) {
  if (options.facet_angle == 0 || before.curve || after.curve || !before.segment.is_line() || !after.segment.is_line())
    return false;
  const double turn = std::abs(turn_between(before.end() - before.start(), after.end() - after.start()));
  return turn <= options.facet_angle &&
         std::min(before.segment.chord(), after.segment.chord()) * turn / 8 <= options.tolerance;
}

}  // namespace

bool joins_smoothly(const Piece& before, const Piece& after, const FitOptions& options) {
  const Vec2 turn = in_frame(after.start_heading(), before.end_heading());
  return turn.x > 0 && std::abs(turn.y) <= turn.x * std::tan(options.corner_angle) + 1e-12;
}

std::vector<Run> find_runs(const Pieces& pieces, bool closed, const FitOptions& options) {
  const std::size_t count = pieces.size();
  std::vector<bool> smooth_before(count);
  std::vector<bool> is_between_facets(count);
  const auto bends_before = [&](std::size_t i) {
    return (closed || i % count != 0) && may_be_facets(pieces[(i + count - 1) % count], pieces[i % count], options);
  };
  for (std::size_t i = closed ? 0 : 1; i < count; ++i) {
    smooth_before[i] = joins_smoothly(pieces[(i + count - 1) % count], pieces[i], options);
    // One shallow turn by itself is a corner.
    is_between_facets[i] = !smooth_before[i] && bends_before(i) && (bends_before(i + count - 1) || bends_before(i + 1));
    if (is_between_facets[i]) smooth_before[i] = true;
  }
  const std::vector<bool> facet = find_facets(pieces, smooth_before, options);
  const auto stays = [&](std::size_t i) { return pieces[i].is_exact() && !facet[i]; };

  // The heading at the joint before piece i. A piece that stays exact dictates it.
  const auto heading_before = [&](std::size_t i) -> std::optional<Vec2> {
    if (!closed && i == 0) return pieces.front().start_heading();
    if (!closed && i == count) return pieces.back().end_heading();
    if (!smooth_before[i % count]) return std::nullopt;
    const std::size_t before = (i + count - 1) % count;
    if (is_between_facets[i % count] && !stays(before) && !stays(i % count))
      return unit(pieces[before].end_heading() + pieces[i % count].start_heading());
    return stays(before) ? pieces[before].end_heading() : pieces[i % count].start_heading();
  };

  std::vector<Run> runs;
  for (std::size_t first = 0, last = 1; first < count; first = last++) {
    if (stays(first)) {
      runs.push_back({first, last, true, {}});
      continue;
    }
    while (last < count && smooth_before[last] && !stays(last)) ++last;
    runs.push_back({first, last, false, {heading_before(first), heading_before(last)}});
    for (std::size_t i = first; i <= last; ++i) runs.back().has_facets |= is_between_facets[i % count];
  }
  return runs;
}

std::vector<Stretch> split_at_cusps(std::span<const Segment> arcs, const RunEnds& ends, double accuracy,
                                    const FitOptions& options) {
  const double sharp =
      std::cos(std::max(options.corner_angle, 0.1));  // sampled arcs meet at up to 0.04 rad by themselves
  const auto is_tight = [&](const Segment& arc) {
    const double chord_squared = norm_squared(arc.end - arc.start);
    const double tightest_chord = 4 * arc.bulge * options.smallest_radius;
    return chord_squared <= std::max(accuracy * accuracy, tightest_chord * tightest_chord);
  };
  std::vector<Stretch> stretches;
  std::size_t begin = 0;
  std::optional<Vec2> start = ends.start;
  std::optional<Vec2> end = ends.end;
  // Looks at the turn across each joint, with any tight arcs after it.
  for (std::size_t first = 0, last = 0; first <= arcs.size(); first = ++last) {
    while (last < arcs.size() && is_tight(arcs[last])) ++last;
    if (first == last && first > 0 && first < arcs.size()) {
      const Vec2 turn = in_frame(arcs[first].end - arcs[first].start, arcs[first - 1].end - arcs[first - 1].start);
      if (turn.x > 0 && std::abs(turn.y) < 0.3 * turn.x) continue;  // the usual case, without a square root
    }
    const std::optional<Vec2> in = first > 0 ? arcs[first - 1].end_direction() : start;
    const std::optional<Vec2> out = last < arcs.size() ? arcs[last].start_direction() : end;
    const bool at_an_end = first == 0 || last == arcs.size();
    if (!in || !out || dot(*in, *out) >= sharp || (at_an_end && first == last)) continue;
    if (first == 0) start.reset();
    if (last == arcs.size()) end.reset();
    if (at_an_end) continue;
    const std::size_t tip = (first + last) / 2;
    stretches.push_back({arcs.subspan(begin, tip - begin), {start, std::nullopt}});
    begin = tip;
    start.reset();
  }
  stretches.push_back({arcs.subspan(begin), {start, end}});
  return stretches;
}

}  // namespace arcpost
