#include "check/compare.hpp"

#include <algorithm>
#include <optional>

#include "base/budget.hpp"
#include "geometry/chord_set.hpp"
#include "geometry/parallel.hpp"
#include "geometry/segment_set.hpp"

namespace arcpost {
namespace {

/// Some programs travel at feed, above the surface or with the tool off. Each sign counts only if other moves lack it.
std::vector<bool> find_cutting(const std::vector<Move>& moves) {
  const auto is_feed = [](const Move& move) {
    return !move.rapid && (move.known_from & move.known_to & axes_xy) == axes_xy;
  };
  const auto is_down = [](const Move& move) { return std::min(move.from.z, move.to.z) <= 0; };
  const bool any_down =
      std::any_of(moves.begin(), moves.end(), [&](const Move& move) { return is_feed(move) && is_down(move); });
  const bool any_on =
      std::any_of(moves.begin(), moves.end(), [&](const Move& move) { return is_feed(move) && move.tool_on; });
  // A rapid below the surface cuts too, if Z0 is the surface.
  const bool any_up = std::any_of(moves.begin(), moves.end(), [](const Move& move) { return move.to.z > 0; });
  const auto is_buried = [&](const Move& move) {
    return any_up && (move.known_from & move.known_to) == all_axes && move.is_sideways() &&
           std::min(move.from.z, move.to.z) < 0;
  };
  std::vector<bool> cutting;
  cutting.reserve(moves.size());
  for (const Move& move : moves)
    cutting.push_back(move.rapid ? is_buried(move)
                                 : is_feed(move) && (is_down(move) || !any_down) &&
                                       (move.tool_on || !any_on || move.to.z < 0));
  return cutting;
}

template <typename Measure>
std::vector<Worst> measure_each(std::size_t count, const Measure& measure) {
  std::vector<Worst> results(count);
  for_each_index(count, [&](std::size_t i) { results[i] = measure(i); });
  return results;
}

/// Far past the tolerance the figure only has to say that something is wrong, and fine search there is slow.
template <typename Set, typename Part>
double farthest(const Set& set, const Part& part, double tolerance, double offset = 0) {
  const double rough = set.farthest(part, tolerance / 4, offset);
  return rough > offset + 20 * tolerance ? rough : set.farthest(part, share::measuring * tolerance, rough);
}

}  // namespace

Comparison compare_in_plan(const std::vector<Move>& moves, const Goal& goal) {
  Comparison result{.stray = {0, goal.allowed.front().tolerance},
                    .missed = {0, goal.allowed.front().tolerance},
                    .gouge = {},
                    .by_move = std::vector<Worst>(moves.size(), {-1})};
  double finest = infinity;
  std::vector<Segment> wanted;
  for (const Reference& reference : goal.allowed) {
    finest = std::min(finest, reference.tolerance);
    wanted.push_back(reference.segment);
  }
  std::vector<Segment> cut;
  std::vector<std::size_t> owners;
  const std::vector<bool> cutting = find_cutting(moves);
  for (std::size_t i = 0; i < moves.size(); ++i) {
    if (cutting[i]) moves[i].append_plan(share::measuring * finest, cut);
    owners.resize(cut.size(), i);
  }
  if (cut.empty()) {
    result.missed = {infinity, finest, 0, wanted.front().start};
    return result;
  }
  const SegmentSet wanted_set(std::move(wanted));
  const SegmentSet cut_set(cut);
  const std::optional<SegmentSet> wall_set = goal.walls.empty() ? std::nullopt : std::optional(SegmentSet(goal.walls));

  std::vector<Worst> gouges(cut.size());
  const auto measure_stray = [&](std::size_t i, double fraction, bool must_follow) {
    const Reference& reference = goal.allowed[wanted_set.nearest(cut[i].point_at(fraction)).index];
    gouges[i] = {};
    Worst worst{farthest(wanted_set, cut[i], reference.tolerance), reference.tolerance, moves[owners[i]].line,
                cut[i].midpoint(), moves[owners[i]].rapid};
    if (reference.offset == 0 || !wall_set || (must_follow && worst.fails())) return worst;
    // The planned path only says which wall is meant. Side and distance are taken from the design itself.
    gouges[i] = worst;
    const double clearance = wall_set->clearance(cut[i], reference.offset);
    gouges[i].distance =
        reference.offset + (goal.is_in_part(reference.path, cut[i].midpoint()) ? clearance : -clearance);
    if (worst.distance < reference.offset)
      worst.distance =
          reference.is_lead
              ? 0
              : std::max(gouges[i].distance,
                         farthest(*wall_set, cut[i], reference.tolerance, reference.offset) - reference.offset);
    return worst;
  };
  const std::vector<Worst> strays = measure_each(cut.size(), [&](std::size_t i) {
    const Worst by_middle = measure_stray(i, 0.5, false);
    if (!by_middle.fails() && !gouges[i].fails()) return by_middle;
    // Where references cross, the one nearest to its middle may not be the one that the move follows. Another counts
    // only for a move that keeps to the plan all along.
    const Worst gouge_by_middle = gouges[i];
    for (const double fraction : {0.43, 0.09, 0.91}) {
      if (const Worst worst = measure_stray(i, fraction, true); !worst.fails() && !gouges[i].fails()) return worst;
    }
    gouges[i] = gouge_by_middle;
    return by_middle;
  });
  for (std::size_t i = 0; i < cut.size(); ++i) {
    result.stray.add(strays[i]);
    result.gouge.add(gouges[i]);
    result.by_move[owners[i]].add(strays[i]);
  }
  const auto measure_missed = [&](std::size_t i) {
    const auto& [segment, tolerance, offset, is_lead, own_error, path] = goal.required[i];
    return Worst{farthest(cut_set, segment, tolerance, own_error) - own_error, tolerance, 0, segment.midpoint()};
  };
  for (const Worst& worst : measure_each(goal.required.size(), measure_missed)) result.missed.add(worst);
  return result;
}

Comparison compare_in_space(const std::vector<Move>& moves, const std::vector<Move>& original, double tolerance) {
  struct Chords {
    std::vector<Chord> chords;
    std::vector<std::size_t> owners;
  };
  const auto chords_of = [&](const std::vector<Move>& source) {
    Chords result;
    std::vector<Vec3> points;
    for (std::size_t i = 0; i < source.size(); ++i) {
      if (source[i].rapid) continue;
      points.assign(1, source[i].is_traced() ? source[i].from : source[i].to);
      source[i].append_points(4 * share::measuring * tolerance, points);
      for (std::size_t j = 1; j < points.size(); ++j) result.chords.push_back({points[j - 1], points[j]});
      result.owners.resize(result.chords.size(), i);
    }
    return result;
  };
  const Chords cut = chords_of(moves);
  const Chords wanted = chords_of(original);
  Comparison result{.stray = {0, tolerance},
                    .missed = {0, tolerance},
                    .gouge = {},
                    .by_move = std::vector<Worst>(moves.size(), {-1})};
  if (cut.chords.empty() || wanted.chords.empty()) {
    if (cut.chords.size() != wanted.chords.size())
      (cut.chords.empty() ? result.missed : result.stray) = {infinity, tolerance};
    return result;
  }
  const auto measure = [&](const Chords& from, const Chords& to) {
    const ChordSet set(to.chords);
    return measure_each(from.chords.size(), [&](std::size_t i) {
      return Worst{farthest(set, from.chords[i], tolerance), tolerance, 0, from.chords[i].from.xy()};
    });
  };
  std::vector<Worst> strays = measure(cut, wanted);
  for (std::size_t i = 0; i < strays.size(); ++i) {
    strays[i].line = moves[cut.owners[i]].line;
    result.stray.add(strays[i]);
    result.by_move[cut.owners[i]].add(strays[i]);
  }
  for (const Worst& worst : measure(wanted, cut)) result.missed.add(worst);
  return result;
}

}  // namespace arcpost
