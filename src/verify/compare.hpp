#pragma once

#include <vector>

#include "base/budget.hpp"
#include "model/toolpath/move.hpp"

// How far a program is from what it should cut, both ways.
namespace arcpost {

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

/// The greatest distance from a part to a set, to a share of the tolerance; what is under `known` is not looked for.
/// Far past the tolerance the figure only has to say that something is wrong, and fine search there is slow.
template <typename Set, typename Part>
double measure_farthest(const Set& set, const Part& part, double tolerance, double known = 0,
                        double fineness = share::measuring) {
  const double rough = set.farthest(part, tolerance / 4, known);
  return rough > known + 20 * tolerance ? rough : set.farthest(part, fineness * tolerance, rough);
}

/// The feed moves of two programs, in space.
Comparison compare_in_space(const std::vector<Move>& moves, const std::vector<Move>& original, double tolerance);

}  // namespace arcpost
