#include "verify/compare.hpp"

#include <algorithm>

#include "base/budget.hpp"
#include "engine/geometry/box.hpp"
#include "engine/geometry/chord_set.hpp"
#include "engine/geometry/parallel.hpp"

namespace arcpost {
namespace {

template <typename Measure>
std::vector<Worst> measure_each(std::size_t count, const Measure& measure) {
  std::vector<Worst> results(count);
  for_each_index(count, [&](std::size_t i) { results[i] = measure(i); });
  return results;
}

}  // namespace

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
      return Worst{measure_farthest(set, from.chords[i], tolerance), tolerance, 0, from.chords[i].from.xy()};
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
