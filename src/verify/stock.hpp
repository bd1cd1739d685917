#pragma once

#include "verify/edges.hpp"
#include "verify/holding.hpp"

// What a program does to the stock, from its moves and the design's parts alone. Nothing here asks how `convert` would
// have cut them, so it judges any program's, and cannot share that one's mistakes.
namespace arcpost {

/// A cut that needs another cutter than the one before it, with no chance to change it between them.
struct Unchanged {
  std::size_t line;
  Vec2 at;
};

struct StockFindings {
  Comparison comparison{};
  std::optional<Shallow> shallow{};
  std::optional<Worst> rapid{};
  std::optional<LateCut> late{};
  std::optional<Unchanged> unchanged{};
  std::vector<LoosePiece> loose{};
  std::vector<WeakTabs> weak_tabs{};
  /// For each move, the diameter of the tool that it is taken to have; 0 if it does not cut.
  std::vector<double> diameters{};
};

StockFindings simulate_stock(const std::vector<Move>& moves, const Target& target);

/// Only the loose pieces and the weak tabs.
StockFindings simulate_holding(const std::vector<Move>& moves, const Target& target);

}  // namespace arcpost
