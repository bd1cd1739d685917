#pragma once

#include <vector>

#include "operations/offset_curve.hpp"

namespace arcpost {

struct Chain {
  Contour contour{};
  /// Those that it follows, in rising order.
  std::vector<std::uint32_t> walls{};
};

/// Joins trimmed pieces end to start, into loops wherever they close. Ends within `weld` count as one. Slivers that
/// rounding has left beside a chain are dropped; nothing else is.
std::vector<Chain> stitch(const std::vector<OffsetPiece>& pieces, double weld);

}  // namespace arcpost
