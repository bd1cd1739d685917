#pragma once

#include "cam/plan/steps/chain.hpp"

namespace arcpost {

/// 1 if a cut on the line must keep to the left of its path, -1 to the right, and 0 if neither.
inline int band_side(Band band, int waste_side) {
  return band == Band::waste ? waste_side : (band == Band::left ? 1 : (band == Band::right ? -1 : 0));
}

/// For each path: whether it is a closed one on the line whose settings need to know a part from a hole, and which.
std::vector<Encloses> enclosed_by_lines(const Design& design, const PathSettings& settings);

}  // namespace arcpost
