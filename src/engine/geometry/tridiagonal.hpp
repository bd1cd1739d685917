#pragma once

#include <span>
#include <vector>

namespace arcpost {

/// One equation: below·x[i-1] + diagonal·x[i] + above·x[i+1] = right.
struct TridiagonalRow {
  double below = 0;
  double diagonal = 1;
  double above = 0;
  double right = 0;
};

/// Solves in linear time, and uses up the rows. The first row's `below` and the last row's `above` wrap round, for
/// closed curves.
std::vector<double> solve_tridiagonal(std::span<TridiagonalRow> rows);

}  // namespace arcpost
