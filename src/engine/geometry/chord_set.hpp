#pragma once

#include <memory>
#include <vector>

#include "engine/geometry/vec3.hpp"

namespace arcpost {

struct Chord {
  Vec3 from;
  Vec3 to;
};

/// Lines in space that can be measured against quickly. It must not be empty.
class ChordSet {
 public:
  explicit ChordSet(std::vector<Chord> chords);
  ~ChordSet();

  /// The greatest distance from any point of `other` to the set, as in `SegmentSet::farthest`.
  [[nodiscard]] double farthest(const Chord& other, double accuracy, double known = 0) const;

 private:
  struct Tree;

  [[nodiscard]] const Chord& nearest(const Vec3& point) const;

  std::vector<Chord> chords_;
  std::unique_ptr<Tree> tree_;
};

}  // namespace arcpost
