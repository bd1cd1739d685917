#pragma once

#include <array>

#include "interpret/command.hpp"
#include "model/toolpath/move.hpp"

namespace arcpost {

/// A turn of the program's XY plane.
struct Rotation {
  Vec2 pivot{};
  double angle = 0;

  [[nodiscard]] Vec3 turned(const Vec3& point) const {
    const Vec2 flat = angle == 0 ? point.xy() : pivot + rotated(point.xy() - pivot, direction(angle));
    return {flat.x, flat.y, point.z};
  }
};

/// Where the program's zero lies. What the machine has stored is unknown, so every work offset starts as 0.
class Offsets {
 public:
  [[nodiscard]] const Vec3& total() const { return total_; }

  /// From 0, for G54.
  [[nodiscard]] std::size_t system() const { return current_; }
  [[nodiscard]] bool is_selected(int system_code) const { return index_of(system_code) == current_; }
  /// What G10 L2 R has given the current work offset.
  [[nodiscard]] Rotation rotation() const { return {(by_system_.at(current_) + origin_).xy(), angles_.at(current_)}; }

  /// Returns whether the program has set this system's offset itself, or started in it.
  bool select(int system_code);
  /// Whether the block says where the tool now is: G92, or G10 L20 for the current work offset.
  [[nodiscard]] bool sets_position(int once, const Block& block) const;
  /// Runs G10, G52 or one of the G92 family. Where that sets an axis that is not yet `placed`, the figures are
  /// counted from that new zero.
  void run(int once, Block& block, double mm_per_unit, Vec3& position, Axes placed);

 private:
  static std::size_t index_of(int system_code);
  void set_system(Block& block, double mm_per_unit, const Vec3& position);

  static constexpr std::size_t systems = 9;
  std::array<Vec3, systems> by_system_{};
  std::array<double, systems> angles_{};
  std::array<bool, systems> is_set_{};
  bool has_selected_ = false;
  std::size_t current_ = 0;
  Vec3 local_;
  Vec3 saved_local_;
  Vec3 origin_;
  Vec3 total_;
};

}  // namespace arcpost
