#pragma once

#include <array>

#include "interpret/command.hpp"
#include "model/toolpath/frame.hpp"

namespace arcpost {

/// Where the program's zero lies. What the machine has stored is unknown, so every work offset starts as 0.
class Offsets {
 public:
  /// The work offsets that G54.1, G154 and G505 on call.
  static constexpr int extra_systems = 300;

  [[nodiscard]] const Vec3& total() const { return total_; }

  /// From 0, for G54.
  [[nodiscard]] std::size_t system() const { return current_; }
  [[nodiscard]] bool is_selected(int system_code) const { return index_of(system_code) == current_; }
  /// What G10 L2 R has given the current work offset.
  [[nodiscard]] Frame rotation() const {
    return Frame::turn((by_system_.at(current_) + origin_).xy(), angles_.at(current_));
  }

  /// Returns whether the program has set this system's offset itself, or started in it.
  bool select(int system_code) { return select_index(index_of(system_code)); }
  /// The same for an extra one, from 1.
  bool select_extra(int number) { return select_index(systems - 1 + static_cast<std::size_t>(number)); }
  /// Whether the block says where the tool now is: G92, or G10 L20 for the current work offset.
  [[nodiscard]] bool sets_position(int once, const Block& block) const;
  /// Runs G10, G52 or one of the G92 family. Where that sets an axis that is not yet `placed`, the figures are
  /// counted from that new zero.
  void run(int once, Block& block, double mm_per_unit, Vec3& position, Axes placed);

 private:
  static std::size_t index_of(int system_code);
  bool select_index(std::size_t index);
  void set_system(Block& block, double mm_per_unit, const Vec3& position);

  static constexpr std::size_t systems = 9;
  std::array<Vec3, systems + extra_systems> by_system_{};
  std::array<double, systems + extra_systems> angles_{};
  std::array<bool, systems + extra_systems> is_set_{};
  bool has_selected_ = false;
  std::size_t current_ = 0;
  Vec3 local_;
  Vec3 saved_local_;
  Vec3 origin_;
  Vec3 total_;
};

}  // namespace arcpost
