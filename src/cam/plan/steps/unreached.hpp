#pragma once

#include "cam/plan/steps/boundaries.hpp"

namespace arcpost {

/// A stretch of a wall that the tool cannot reach.
struct Unreached {
  std::uint32_t path;
  std::uint32_t fence;
  Vec2 at;
  /// How thick the material left there is; infinite if none of the fence is cut.
  double left;
};

/// `offsets` are the loops that the lane's offset gave.
std::vector<Unreached> find_unreached(const Lane& lane, const Fences& fences, const std::vector<Contour>& offsets);

/// The worst first.
void warn_of_unreached(std::vector<Unreached> unreached, const Fences& fences, const Design& design, Notes& notes);

}  // namespace arcpost
