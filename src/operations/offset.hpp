#pragma once

#include <vector>

#include "geometry/segment_set.hpp"
#include "operations/nesting.hpp"
#include "operations/stitch.hpp"

namespace arcpost {

/// The share of the tolerance that trimming and stitching an offset may use.
constexpr double offset_share = 0.05;

/// A contour that the tool runs beside, turned so that the waste is on its left.
struct Wall {
  Contour contour{};
  /// It is closed, and the part is inside it.
  bool is_outline = false;
};

/// A stretch of a wall that the tool cannot reach.
struct Unreached {
  std::uint32_t wall;
  Vec2 at;
  /// How thick the material left there is; infinite if none of the wall is cut.
  double left;
};

struct Offset {
  std::vector<Chain> chains;
  std::vector<Unreached> unreached;
};

/// Exact offsets of arc splines: each piece is moved, split wherever it crosses another, and kept if it is clear of
/// every wall. Arcs stay arcs, so no second fit spends tolerance.
class Offsetter {
 public:
  /// At least one wall must have a contour. `nesting` is of the same contours.
  Offsetter(const std::vector<Wall>& walls, const Nesting& nesting);

  /// The paths at `distance` from the walls in `members` that come no nearer to any wall.
  [[nodiscard]] Offset offset(const std::vector<std::uint32_t>& members, double distance, double tolerance) const;

  [[nodiscard]] const SegmentSet& segments() const { return segments_; }

 private:
  [[nodiscard]] bool is_on_waste_side(const OffsetPiece& piece, double tolerance) const;
  [[nodiscard]] bool is_in_another_part(Vec2 point, std::uint32_t wall) const;
  void find_unreached(std::uint32_t wall, const std::vector<bool>& is_whole, const SegmentSet& path, double distance,
                      double tolerance, std::vector<Unreached>& out) const;

  const std::vector<Wall>& walls_;
  const Nesting& nesting_;
  SegmentSet segments_;
};

}  // namespace arcpost
