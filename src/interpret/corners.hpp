#pragma once

#include <optional>
#include <vector>

#include "interpret/text/block.hpp"
#include "model/toolpath/move.hpp"

namespace arcpost {

/// Rounds or chamfers the corner at the end of a move, as `,R`, `RND` and `CHF` ask. That move is held back until the
/// next is known.
class Corners {
 public:
  [[nodiscard]] bool holds() const { return held_.has_value(); }
  /// `corner` is in mm.
  void hold(const Move& move, const CornerWord& corner, const Plane& plane);
  /// Gives the held move and the corner after it, and starts `next` where that ends. What is wrong goes to the block.
  std::vector<Move> turn_into(Move& next, Block& block);
  /// Gives the held move with its corner left sharp, as no move follows it.
  Move release(Block& block);

 private:
  std::optional<Move> held_;
  CornerWord corner_{};
  Plane plane_{};
};

}  // namespace arcpost
