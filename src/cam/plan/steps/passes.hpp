#pragma once

#include <string>
#include <vector>

#include "cam/plan/steps/chain.hpp"
#include "cam/plan/steps/cut.hpp"

namespace arcpost {

struct PassContext {
  const Design& design;
  const PathSettings& settings;
  const Chains& chains;
  bool moves_z;
  /// 0: no bound.
  double fastest_feed;
  /// The step of the printed numbers, in mm.
  double last_digit;
};

struct ChainCuts {
  std::vector<Cut> cuts{};
  std::vector<Note> warnings{};
};

/// Gives a chain its depths, entries, leads, tabs and feeds.
ChainCuts cut_chain(const Chain& chain, const PassContext& context);

/// About how many moves that makes, to be known before they are made.
double estimate_moves(const Chain& chain);

}  // namespace arcpost
