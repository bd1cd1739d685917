#include "verify/stock.hpp"

#include "verify/clearing.hpp"

namespace arcpost {

StockFindings simulate_stock(const std::vector<Move>& moves, const Target& target) {
  const References references(target);
  const double finest = references.finest_tolerance;
  StockFindings found{{{0, finest}, {0, finest}, {}, std::vector<Worst>(moves.size(), {-1})}};
  found.diameters.resize(moves.size());
  if (!references.has_walls() && target.lines.empty() && target.areas.empty() && target.holes.empty()) return found;
  const Cuts cuts(moves, references);
  if (cuts.engagements.empty()) {
    found.comparison.missed = {infinity, finest};
    return found;
  }
  for (const Engagement& engagement : cuts.engagements)
    found.diameters[engagement.move] = 2 * cuts.radius_of(engagement);
  measure_cuts(cuts, references, found.comparison);
  found.comparison.missed = measure_uncut(cuts, references);
  found.comparison.missed.add(measure_uncleared(cuts, references));
  if (!found.comparison.missed.fails()) found.shallow = find_shallow(cuts, references);
  found.rapid = find_rapid_in_stock(cuts, references);
  found.unchanged = find_unchanged_tool(cuts);
  found.wrong_tool = find_wrong_tool(cuts);
  // The first fault of the two is the cause of the other.
  if (found.unchanged && found.wrong_tool)
    found.wrong_tool->line <= found.unchanged->line ? found.unchanged.reset() : found.wrong_tool.reset();
  found.guessed_tools = find_guessed_tools(cuts);
  found.too_deep = find_too_deep(cuts);
  found.deep_step = find_deep_step(cuts);
  const bool only_traces = target.moves_z && !cuts.has_depth;
  if (only_traces || (target.parts.wastes.empty() && target.tabbed_lines.empty())) return found;
  if (!target.stock.is_held) found.late = find_late_cut(cuts, references);
  if (!target.stock.is_held) found.loose = find_loose_pieces(cuts);
  found.weak_tabs = find_weak_tabs(cuts);
  return found;
}

StockFindings simulate_holding(const std::vector<Move>& moves, const Target& target) {
  if (target.parts.wastes.empty() && target.tabbed_lines.empty()) return {};
  const References references(target);
  const Cuts cuts(moves, references);
  return {.loose = target.stock.is_held ? std::vector<LoosePiece>() : find_loose_pieces(cuts),
          .weak_tabs = find_weak_tabs(cuts)};
}

}  // namespace arcpost
