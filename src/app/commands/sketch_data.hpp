#pragma once

#include "arcpost/sketch.hpp"
#include "engine/curves/piece.hpp"

namespace arcpost {

struct Sketch::Data {
  /// A caller's function, which is followed only once the tolerance is known.
  struct Function {
    /// The number of pieces before it.
    std::size_t place;
    std::function<Vec2(double)> point_at;
    double from;
    double to;
    double steps;
  };

  Pieces pieces{};
  std::vector<Function> functions{};
  std::optional<Vec2> start{};
  Vec2 end{};
  double heading = 0;
  /// Some of it only follows the true curve.
  bool is_followed = false;

  [[nodiscard]] Pieces all_pieces(double tolerance) const;
};

}  // namespace arcpost
