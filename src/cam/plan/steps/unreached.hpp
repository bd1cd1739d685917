#pragma once

#include "cam/plan/steps/boundaries.hpp"

namespace arcpost {

/// A stretch of a wall that the tool cannot reach.
struct Unreached {
  std::uint32_t path;
  std::uint32_t boundary;
  Vec2 at;
  /// How thick the material left there is; infinite if none of the boundary is cut.
  double left;
};

/// `offsets` are the loops that the group's offset gave.
std::vector<Unreached> find_unreached(const OffsetGroup& group, const Boundaries& boundaries,
                                      const std::vector<Contour>& offsets);

/// The worst first.
void warn_of_unreached(std::vector<Unreached> unreached, const Boundaries& boundaries, const Design& design,
                       Notes& notes);

}  // namespace arcpost
