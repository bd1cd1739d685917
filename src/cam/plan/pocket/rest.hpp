#pragma once

#include "cam/plan/steps/chain.hpp"

namespace arcpost {

/// A range of heights over which the same stock is left in a pocket.
struct Layer {
  double top = 0;
  std::vector<double> levels{};
  /// Nothing if the tool must go everywhere.
  std::optional<Region> left{};
};

/// What a pocket still has to cut.
struct Rest {
  /// From the top down.
  std::vector<Layer> layers{};
  /// Down to this height, all that the tool could reach is gone.
  double cleared_to = 0;
};

/// An area that is cleared down to `z`.
struct Cleared {
  const Region* region;
  double z;
};

/// `reach` is all that the tool could take away.
Rest find_rest(const Region& reach, std::vector<Cleared> earlier, const CutSettings& settings);

}  // namespace arcpost
