#include "model/design/round.hpp"

#include "engine/curves/sample.hpp"

namespace arcpost {

std::optional<Round> as_circle(const Path& path, double accuracy, double share) {
  if (!path.closed) return std::nullopt;
  const Box box = bounds(path.pieces);
  const Round round{box.centre(), (box.size().x + box.size().y) / 4};
  const double allowed = std::max(accuracy, share * round.radius);
  constexpr int looks = 8;
  for (const Piece& piece : path.pieces) {
    for (int look = 0; look < looks; ++look) {
      if (std::abs(distance(piece.point_at(1.0 * look / looks), round.centre) - round.radius) > allowed)
        return std::nullopt;
    }
  }
  return round;
}

}  // namespace arcpost
