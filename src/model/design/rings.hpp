#pragma once

#include <cstdint>
#include <vector>

#include "model/design/design.hpp"

namespace arcpost {

/// A path's open end: twice its index, plus one for its last point.
using End = std::uint32_t;
constexpr End no_end = ~End{0};

/// The outer boundary of each group of paths that hold together by more than one junction. `junctions` numbers the
/// junction at each end, or has `no_end` for a path that takes no part. A ring lists the ends by which it enters its
/// paths.
std::vector<std::vector<End>> outer_rings(const std::vector<Path>& paths, const std::vector<std::uint32_t>& junctions);

}  // namespace arcpost
