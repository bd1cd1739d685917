#pragma once

#include "model/design/design.hpp"

namespace arcpost {

struct JoinCount {
  std::size_t gaps = 0;  // that were wide enough to see
  double widest = 0;
};

/// Chains open paths of one layer and colour whose ends are within `gap`, in any order and direction. Rings come
/// first, and at a junction the outer boundary wins. What is left over stays open. The pieces are not moved.
JoinCount join_paths(std::vector<Path>& paths, double gap);

/// Joins a drawing's open paths that differ only in colour, where that closes a ring.
void close_across_colors(std::vector<Path>& paths, double gap);

}  // namespace arcpost
