#pragma once

#include "engine/curves/piece.hpp"
#include "engine/fit/guide.hpp"

// Where a path is smooth, and which parts of it must stay as they are.
namespace arcpost {

/// Pieces from `first` to before `last` that are fitted as one.
struct Run {
  std::size_t first;
  std::size_t last;
  /// One line or arc that stays exact.
  bool is_exact;
  RunEnds ends;
  /// Some of its joints turn by more than the corner angle, and are smooth only as facets.
  bool has_facets = false;
};

bool joins_smoothly(const Piece& before, const Piece& after, const FitOptions& options);
std::vector<Run> find_runs(const Pieces& pieces, bool closed, const FitOptions& options);

/// A stretch of a run's sampled arcs between two cusps.
struct Stretch {
  std::span<const Segment> arcs;
  RunEnds ends;
};

/// Splits at cusps, and at bends too tight for an arc. `accuracy` is what the arcs were sampled with.
std::vector<Stretch> split_at_cusps(std::span<const Segment> arcs, const RunEnds& ends, double accuracy,
                                    const FitOptions& options);

}  // namespace arcpost
