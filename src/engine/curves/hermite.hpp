#pragma once

#include "arcpost/curves/clothoid.hpp"

namespace arcpost {

/// Two points and headings, seen from the chord between them.
struct ChordFrame {
  Vec2 start;
  double start_heading;
  double length;
  double phi0;  // from the chord to each heading, from -π to π
  double phi1;

  /// Throws an input error for points that coincide, or headings that both point straight back.
  static ChordFrame of(Vec2 start, double start_heading, Vec2 end, double end_heading);

  /// The clothoid with Bertolazzi and Frego's A = κ′L²/2 whose chord is `chord_share` of its length.
  [[nodiscard]] Clothoid clothoid(double bend, double chord_share) const;
};

}  // namespace arcpost
