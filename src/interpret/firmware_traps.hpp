#pragma once

#include "interpret/modes.hpp"
#include "model/toolpath/move.hpp"

namespace arcpost {

/// Watches for blocks that one firmware accepts, and then runs in a way that its manual does not lead one to expect.
/// It adds its warnings to the block.
class FirmwareTraps {
 public:
  explicit FirmwareTraps(const Profile& profile);

  /// For a block with more than a motion code and coordinates, once it has been run. `dwell` is in seconds.
  void see_codes(Block& block, const Command& command, const Modes& modes, double dwell);
  /// `feed` is in mm/min.
  void see_probe(double feed);
  /// Whether `see_move` has anything to look for.
  [[nodiscard]] bool is_wary() const { return probe_feed_ > 0 || on_steps_ != 0 || lit_seconds_ > 0; }
  void see_move(Block& block, const Move& move, Axes named);

 private:
  void see_zero(Block& block, const Command& command);
  void see_laser(Block& block, const Command& command, const Modes& modes, double dwell);
  void see_plasma(Block& block, const Command& command);

  const Profile& profile_;
  bool is_qtplasmac_;
  /// Of a probe that no move has followed yet.
  double probe_feed_ = 0;
  /// The axes whose place Grbl has taken from its step counts.
  Axes on_steps_ = 0;
  int stored_offsets_ = 0;
  /// How long a laser has stood lit since it was last switched on or moved.
  double lit_seconds_ = 0;
  bool has_a_material_ = false;
};

}  // namespace arcpost
