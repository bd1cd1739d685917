#pragma once

#include "verify/cuts.hpp"

// What holds each part while it is cut, and afterwards.
namespace arcpost {

struct LoosePiece {
  Vec2 at;
  bool is_part;
  /// The settings ask for tabs that hold it.
  bool should_hang;
};

/// The parts and slugs that no longer hang on the sheet when the program ends.
std::vector<LoosePiece> find_loose_pieces(const Cuts& cuts);

struct LateCut {
  Vec2 at;
  std::size_t line;
  /// The one that freed the part.
  std::size_t freeing_line;
};

/// The first cut in or along a part that an earlier one has set free.
std::optional<LateCut> find_late_cut(const Cuts& cuts, const References& references);

/// A loop that has fewer tabs of the full size than were asked for.
struct WeakTabs {
  Vec2 at;
  std::size_t asked;
  std::size_t whole;
  /// Of the tab at that place, if one is too small; otherwise they are only too few.
  std::optional<double> width;
  double top;
  const Requirement* requirement;
};

std::vector<WeakTabs> find_weak_tabs(const Cuts& cuts);

}  // namespace arcpost
