#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "geometry/box_index.hpp"
#include "geometry/contour.hpp"

namespace arcpost {

/// Which contours lie inside which. Open contours can lie inside others, but hold none.
class Nesting {
 public:
  /// The contours must outlive this. Null ones take no part. Two that are all along within a few of this tolerance
  /// are twins, such as a fill and its stroke, and neither is a hole in the other.
  explicit Nesting(std::vector<const Contour*> contours, double tolerance = 0);

  /// The contours directly round this one: more than one only if they overlap.
  [[nodiscard]] const std::vector<std::uint32_t>& parents(std::size_t contour) const { return parents_[contour]; }
  /// 0 for an outline, 1 for a hole in it, and so on.
  [[nodiscard]] int depth(std::size_t contour) const { return depths_[contour]; }
  [[nodiscard]] bool encloses(std::size_t contour, Vec2 point) const;
  /// The closed contours that enclose a point of `own`, or near it, although `own` does not lie inside them.
  [[nodiscard]] std::vector<std::uint32_t> strangers_round(Vec2 point, std::size_t own) const;

 private:
  struct Edge {
    Box box;
    const Segment* segment;
  };
  /// A contour's segments by height, so that a ray meets only a few.
  using Bands = std::vector<std::vector<Edge>>;

  /// Infinite if it is over `touching_`.
  [[nodiscard]] double gap_to(std::size_t contour, Vec2 point) const;
  [[nodiscard]] bool holds(std::size_t outer, std::size_t inner) const;
  [[nodiscard]] std::size_t band_at(std::size_t contour, double y) const;
  /// Nothing if it needs the parents of a contour that is not yet settled.
  [[nodiscard]] std::optional<std::vector<std::uint32_t>> find_parents(std::uint32_t contour,
                                                                       const std::vector<char>& settled) const;

  double twin_gap_;
  double touching_;
  std::vector<const Contour*> contours_;
  std::vector<Box> boxes_;
  std::vector<double> areas_;  // 0 for an open contour
  std::vector<Bands> bands_;
  std::vector<std::uint32_t> closed_;
  std::unique_ptr<BoxIndex> index_;  // of the closed ones
  std::vector<std::vector<std::uint32_t>> parents_;
  std::vector<int> depths_;
};

}  // namespace arcpost
