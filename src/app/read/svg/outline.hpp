#pragma once

#include <string_view>
#include <vector>

#include "engine/curves/piece.hpp"

namespace arcpost::svg {

struct Subpath {
  Pieces pieces{};
  bool closed = false;
};

/// A pen that takes user units and draws in mm, so that what counts as too small to keep is judged at its true size.
class Outline {
 public:
  explicit Outline(const Affine& to_mm) : to_mm_(to_mm) {}

  [[nodiscard]] Vec2 at() const { return at_; }
  void move_to(Vec2 point);
  void line_to(Vec2 point);
  /// `points` follow the current one.
  void bezier_to(std::initializer_list<Vec2> points);
  /// SVG's elliptical arc; `tilt` is in radians.
  void arc_to(Vec2 radii, double tilt, bool large, bool positive, Vec2 point);
  void close();

  std::vector<Subpath>& subpaths() { return subpaths_; }

 private:
  Pieces& pieces();

  Affine to_mm_;
  Vec2 at_;
  Vec2 start_;
  bool drawing_ = false;
  std::vector<Subpath> subpaths_;
};

/// Draws the `d` attribute of a path. Throws an input error where it does not parse.
void draw_path_data(std::string_view data, Outline& outline);

}  // namespace arcpost::svg
