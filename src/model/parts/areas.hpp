#pragma once

#include "model/parts/parts.hpp"

namespace arcpost {

/// What some paths enclose that are pocketed or filled alike. It is found as parts are, so islands stay out of it.
struct Area {
  /// The first of those paths.
  std::uint32_t path = 0;
  /// Here the area is the part, and lies on the right of the walls.
  Parts parts{};

  /// Far within the tolerance of the paths.
  [[nodiscard]] Region region() const;
};

Area find_area(const std::vector<Path>& paths, const std::vector<std::uint32_t>& members,
               const std::vector<PathRule>& rules);

}  // namespace arcpost
