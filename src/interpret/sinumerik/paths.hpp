#pragma once

#include "interpret/simulator.hpp"

namespace arcpost::sinumerik {

/// The words of a block that plain G-code has no letter for. A value that is unknown is NaN.
struct PathWords {
  /// `AP`, `RP`, `AR` and `TURN`.
  std::optional<double> polar_angle;
  std::optional<double> polar_radius;
  std::optional<double> opening_angle;
  std::optional<double> turns;
  bool angle_is_a_step = false;
  /// `I1`, `J1` and `K1`.
  std::array<std::optional<double>, 3> via;
  /// `CIP` or `CT`.
  std::string_view circle;
  /// `TRANS`, `AROT` or the like, and its `RPL`.
  std::string frame;
  std::optional<double> plane_angle;
};

/// Turns poles, the other ways to give a circle, and frames into what plain blocks say.
class Paths {
 public:
  explicit Paths(Simulator& simulator) : simulator_(simulator) {}

  /// For G110, G111 and G112, which count from the tool, the zero and the last pole.
  void set_pole(int code, const PathWords& words, Block& block);
  void set_frame(const PathWords& words, Block& block);
  /// Rewrites a block that moves.
  void rewrite(const PathWords& words, Block& block);
  /// The block's own motion code ends CIP and CT.
  void end_circles() { circle_ = {}; }

 private:
  /// In the program's units; NaN on an axis that is unknown.
  [[nodiscard]] Vec3 end_of(const Block& block, const Modes& modes) const;
  void aim_by_pole(const PathWords& words, const Modes& modes, Block& block);
  void open_by_angle(double angle, const Modes& modes, Block& block) const;
  void bend_through(const PathWords& words, const Modes& modes, Block& block) const;

  Simulator& simulator_;
  Vec2 pole_;
  double polar_angle_ = 0;
  double polar_radius_ = 0;
  std::string_view circle_;
};

}  // namespace arcpost::sinumerik
