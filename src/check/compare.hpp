#pragma once

#include <functional>
#include <vector>

#include "check/move.hpp"
#include "toolpath/toolpath.hpp"

// How far a program is from what it should cut, both ways.
namespace arcpost {

/// A line or arc of a design, or of the path that the tool should take beside it.
struct Reference {
  Segment segment;
  double tolerance;
  /// How far the tool should be from the walls here; 0 on the line.
  double offset = 0;
  /// A lead must stay clear of the walls, but follows none.
  bool is_lead = false;
  /// How far the segment itself may be from the truth, if it was planned and not drawn.
  double own_error = 0;
  std::size_t path = 0;
};

/// The worst place of one measure, which is the one with the largest share of its tolerance.
struct Worst {
  double distance = 0;
  double tolerance = 1;
  std::size_t line = 0;
  Vec2 near{};
  bool in_rapid = false;

  [[nodiscard]] bool fails() const { return distance > tolerance; }
  void add(const Worst& other) {
    if (other.distance * tolerance > distance * other.tolerance) *this = other;
  }
};

struct Comparison {
  /// From the program to the reference.
  Worst stray;
  /// From the reference to the program: what is left uncut.
  Worst missed;
  /// How far the tool comes inside its radius from a wall.
  Worst gouge;
  /// For each move; one that does not cut has the line 0.
  std::vector<Worst> by_move;
};

/// What a program is held to, seen from above.
struct Goal {
  /// Where the tool may cut. It must not be empty.
  std::vector<Reference> allowed{};
  /// What it must cut.
  std::vector<Reference> required{};
  /// The contours that a tool with an offset must keep its distance from.
  std::vector<Segment> walls{};
  /// Whether a point is on the side of a path that must be kept.
  std::function<bool(std::size_t path, Vec2 point)> is_in_part{};
};

Comparison compare_in_plan(const std::vector<Move>& moves, const Goal& goal);

/// The feed moves of two programs, in space.
Comparison compare_in_space(const std::vector<Move>& moves, const std::vector<Move>& original, double tolerance);

}  // namespace arcpost
