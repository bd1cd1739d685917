#pragma once

#include <string_view>

#include "interpret/simulator.hpp"

namespace arcpost {

/// Modes, as bits, that a run's arcs depend on and that the program has not stated.
enum Unstated : unsigned { unstated_units = 1, unstated_distance = 2, unstated_plane = 4, unstated_centres = 8 };

/// Keeps track of what a program has left to the machine's defaults.
class UnstatedModes {
 public:
  /// Firmware for printers starts in mm and G17, and knows no other kind of centre and no diameters.
  explicit UnstatedModes(const Profile& profile);

  /// Takes the line that the simulator has just run.
  void take(const Simulator& simulator);

  [[nodiscard]] unsigned modes() const { return modes_; }
  /// Why a move must stay as it is, or nothing.
  [[nodiscard]] std::string_view doubt() const;

 private:
  unsigned modes_;
  bool has_y_;
  bool may_be_in_inches_ = false;
  bool x_is_radius_ = false;
};

}  // namespace arcpost
