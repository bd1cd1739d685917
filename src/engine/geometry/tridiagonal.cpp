#include "engine/geometry/tridiagonal.hpp"

namespace arcpost {

std::vector<double> solve_tridiagonal(std::span<TridiagonalRow> rows) {
  const std::size_t last = rows.size() - 1;
  if (last == 0) return {rows[0].right / (rows[0].below + rows[0].diagonal + rows[0].above)};
  // Thomas's algorithm on all rows but the last gives x[i] = known[i] + share[i]·x[last].
  std::vector<double> known(rows.size());
  std::vector<double> share(rows.size());
  share[0] -= rows[0].below;
  share[last - 1] -= rows[last - 1].above;
  for (std::size_t i = 1; i < last; ++i) {
    const double factor = rows[i].below / rows[i - 1].diagonal;
    rows[i].diagonal -= factor * rows[i - 1].above;
    rows[i].right -= factor * rows[i - 1].right;
    share[i] -= factor * share[i - 1];
  }
  for (std::size_t i = last; i-- > 0;) {
    known[i] = (rows[i].right - rows[i].above * known[i + 1]) / rows[i].diagonal;
    share[i] = (share[i] - rows[i].above * share[i + 1]) / rows[i].diagonal;
  }
  const TridiagonalRow& end = rows[last];
  known[last] = (end.right - end.below * known[last - 1] - end.above * known[0]) /
                (end.diagonal + end.below * share[last - 1] + end.above * share[0]);
  for (std::size_t i = 0; i < last; ++i) known[i] += share[i] * known[last];
  return known;
}

}  // namespace arcpost
