#pragma once

#include <optional>

#include "app/commands/target.hpp"
#include "app/draw/scene.hpp"
#include "interpret/runner.hpp"
#include "verify/stock.hpp"

namespace arcpost {

struct Measured {
  Comparison comparison{};
  double tolerance = 0;
  bool has_walls = false;
  std::size_t loose_parts = 0;
  std::size_t loose_slugs = 0;
  /// What the stock shows, beside the distances.
  std::vector<Note> problems{};

  /// The worse of the two ways.
  [[nodiscard]] Worst worst() const {
    Worst both = comparison.stray;
    both.add(comparison.missed);
    return both;
  }
};

/// What cuts, when the machine makes these moves: they themselves, or a knife's tip, less any aligning stroke.
/// Their heights count from the top of the stock.
std::vector<Move> cutting_moves(std::vector<Move> moves, const Job& job);

// Each measures the scene's moves, and gives the scene their deviations and what they were measured against.
Measured measure_against_design(RequestedJob& job, Scene& scene);
Measured measure_against_moves(const std::vector<Move>& original, double tolerance, Scene& scene);

/// "the part at (3, 4) comes loose, …", for one that tabs should hold.
std::string loose_text(const LoosePiece& piece);

/// An error for a tab that is too small, or a warning if they are only too few.
Note tab_problem(const WeakTabs& tabs);

/// Adds an error for each measure that is over its tolerance, and what the stock shows.
void add_problems(const Measured& measured, ProblemList& problems);

}  // namespace arcpost
