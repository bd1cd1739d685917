#pragma once

#include <optional>
#include <vector>

#include "interpret/text/block.hpp"
#include "model/toolpath/move.hpp"

namespace arcpost {

/// G41 and G42: turns programmed moves into those of the tool's centre. Where a move ends depends on the next, so each
/// is held back until that is known.
class Compensator {
 public:
  /// LinuxCNC rolls round an outer corner, and may enter by an arc. Fanuc and its kin run on to a sharp corner, and
  /// end the entry square to the move after it.
  explicit Compensator(bool rolls) : rolls_(rolls) {}

  [[nodiscard]] bool is_on() const { return is_on_; }
  /// Whether a programmed move is also the tool's.
  [[nodiscard]] bool is_idle() const { return !is_on_ && !left_at_; }

  /// Where G40 left the tool beside the line, in the plane. The next move then starts there as programmed.
  std::optional<Vec3> settle(const Vec3& programmed);

  /// `offset` is in mm, positive to the left.
  void start(double offset, const Plane& plane);
  /// These add the moves that are now settled to `out`, and what is wrong to the block.
  void add(Move move, Block& block, std::vector<Move>& out);
  void stop(Block& block, std::vector<Move>& out);

 private:
  void enter(Move move, Block& block);
  /// Settles the held moves at the corner before `next`, which is already offset, and moves its start there.
  void turn_corner(Move& next, Vec2 heading, Block& block, std::vector<Move>& out);
  void release(Vec2 end, Block& block, std::vector<Move>& out, Severity of_a_gouge = Severity::refused);
  [[nodiscard]] Vec2 heading_of(const Move& move, const Vec3& at) const;
  void set_start(Move& move, Vec2 start) const;
  void set_end(Move& move, Vec2 end) const;

  bool rolls_;
  bool is_on_ = false;
  double offset_ = 0;
  Plane plane_;
  /// The last move in the plane, and any along the tool's axis after it.
  std::vector<Move> held_;
  bool holds_the_entry_ = false;
  /// Before any corner cut it back.
  double held_sweep_ = 0;
  /// Where that move was programmed to end, and its heading there.
  Vec2 corner_;
  Vec2 heading_;
  /// Where G40 left the tool, until it moves on.
  std::optional<Vec2> left_at_;
};

}  // namespace arcpost
