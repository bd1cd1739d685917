#pragma once

#include "support/height_map.hpp"
#include "support/workspace.hpp"

namespace arcpost::test {

/// A plate with pockets, holes and lines, as a design file for three tools and as the shapes that it must come to.
class RandomJob {
 public:
  explicit RandomJob(unsigned seed);

  /// What is wrong with the stock that these moves leave; empty if nothing is. Their Z0 is the top of the stock.
  [[nodiscard]] std::string fault_of(const std::vector<Motion>& motions) const;

  [[nodiscard]] bool is_on_the_plate(Vec2 point) const { return plate_.distance_to(point) < 0; }
  [[nodiscard]] bool is_over_tabs(double z) const { return tab_top_ > -thickness_ && std::abs(z - tab_top_) < 1e-3; }

  std::string design;
  /// The program's Z at the top of the stock.
  double top_z = 0;
  /// Nothing holds the plate once it is cut out.
  bool comes_free = false;

 private:
  /// A box with round corners: a circle or a line too, if its half sizes are 0.
  struct Outline {
    Vec2 centre;
    Vec2 half;
    double corner = 0;

    /// Negative inside.
    [[nodiscard]] double distance_to(Vec2 point) const;
    /// What a cutter of this radius can reach from inside.
    [[nodiscard]] Outline reached_by(double radius) const;
    [[nodiscard]] std::string as_path(const std::string& keys) const;
  };

  /// A place that is to be cut to a depth. `band` is how far from the edge that must reach; a window's slug may stay.
  struct Hollow {
    Outline outline;
    Outline reached;
    double depth;
    double band = 1e9;
  };

  struct Work {
    Outline outline;
    std::string keys;
  };

  void add_feature(Vec2 centre);
  void add_outline();
  void write_design();
  [[nodiscard]] std::string entry();

  Random random_;
  double thickness_;
  std::map<int, SweptTool> tools_;
  Outline plate_{};
  double tab_top_ = 0;
  bool is_held_ = false;
  std::vector<Hollow> hollows_;
  /// In an order that is sound.
  std::vector<Work> work_;
};

}  // namespace arcpost::test
