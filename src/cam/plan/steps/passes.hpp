#pragma once

#include <string>
#include <vector>

#include "cam/link/link.hpp"
#include "cam/plan/steps/chain.hpp"

namespace arcpost {

struct PassContext {
  const Design& design;
  const PathSettings& settings;
  const Traces& traces;
  bool moves_z;
  /// 0: no bound.
  double fastest_feed;
  /// The step of the printed numbers, in mm.
  double last_digit;
};

struct TraceCuts {
  std::vector<Cut> cuts{};
  std::vector<Note> warnings{};
};

/// Gives a trace its depths, entries, leads, tabs and feeds.
TraceCuts cut_trace(const Trace& trace, const PassContext& context);

/// About how many moves that makes, to be known before they are made.
double estimate_moves(const Trace& trace);

}  // namespace arcpost
