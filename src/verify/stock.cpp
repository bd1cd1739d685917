#include "verify/stock.hpp"

#include "verify/clearing.hpp"

namespace arcpost {
namespace {

std::optional<Unchanged> find_unchanged_cutter(const Cuts& cuts) {
  const Bite* last = nullptr;
  for (const Bite& bite : cuts.bites) {
    if (cuts.dives[bite.dive].follows == Follows::nothing) continue;
    const Move& move = cuts.moves[bite.move];
    if (last != nullptr && cuts.demand_of(*last).cutter != cuts.demand_of(bite).cutter &&
        cuts.moves[last->move].chances_to_change == move.chances_to_change)
      return Unchanged{move.line, bite.segment.start};
    last = &bite;
  }
  return std::nullopt;
}

}  // namespace

StockFindings simulate_stock(const std::vector<Move>& moves, const Goal& goal) {
  const References references(goal);
  const double finest = references.finest_tolerance;
  StockFindings found{{{0, finest}, {0, finest}, {}, std::vector<Worst>(moves.size(), {-1})}};
  found.diameters.resize(moves.size());
  if (!references.has_walls() && goal.lines.empty() && goal.areas.empty() && goal.holes.empty()) return found;
  const Cuts cuts(moves, references);
  if (cuts.bites.empty()) {
    found.comparison.missed = {infinity, finest};
    return found;
  }
  for (const Bite& bite : cuts.bites) found.diameters[bite.move] = 2 * cuts.demand_of(bite).radius;
  measure_cuts(cuts, references, found.comparison);
  found.comparison.missed = measure_uncut(cuts, references);
  found.comparison.missed.add(measure_uncleared(cuts, references));
  if (!found.comparison.missed.fails()) found.shallow = find_shallow(cuts, references);
  found.rapid = find_rapid_in_stock(cuts, references);
  found.unchanged = find_unchanged_cutter(cuts);
  const bool only_traces = goal.moves_z && !cuts.has_depth;
  if (only_traces || (goal.parts.wastes.empty() && goal.tabbed_lines.empty())) return found;
  found.late = find_late_cut(cuts, references);
  found.loose = find_loose_pieces(cuts);
  found.weak_tabs = find_weak_tabs(cuts);
  return found;
}

StockFindings simulate_holding(const std::vector<Move>& moves, const Goal& goal) {
  if (goal.parts.wastes.empty() && goal.tabbed_lines.empty()) return {};
  const References references(goal);
  const Cuts cuts(moves, references);
  return {.loose = find_loose_pieces(cuts), .weak_tabs = find_weak_tabs(cuts)};
}

}  // namespace arcpost
