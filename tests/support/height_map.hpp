#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "support/oracle.hpp"

namespace arcpost::test {

/// A cutter, and the most depth that it may take in one pass.
struct SweptTool {
  double radius;
  double step;
};

/// Stock as a grid of heights, which flat-ended tools sweep down. It shares no code with the product.
class HeightMap {
 public:
  /// In mm: a cut may miss its edge by this, as a program has its tolerance.
  static constexpr double margin = 0.03;

  /// The top of the stock is at Z0.
  HeightMap(Vec2 low, Vec2 high);

  void sweep(const Motion& motion, const SweptTool& tool);

  void each_cell(const std::function<void(Vec2 point, double height)>& visit) const;

  /// The first rapid that met stock, or step that was too deep; empty if there was none.
  std::string fault;

 private:
  void stamp(Vec2 from, Vec2 to, double z, const SweptTool& tool, bool is_rapid);
  [[nodiscard]] Vec2 point_of(int column, int row) const;

  Vec2 low_;
  int columns_;
  int rows_;
  std::vector<double> heights_;
};

}  // namespace arcpost::test
