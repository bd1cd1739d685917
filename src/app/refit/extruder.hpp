#pragma once

#include <optional>
#include <string_view>

#include "interpret/simulator.hpp"

namespace arcpost {

/// Follows a printer's E as far as it is sure. Sharing out relative values as absolute ones, or the other way round,
/// starves or floods a print, and no spelling is right for both.
class Extruder {
 public:
  /// `starts_relative` is the user's word on the mode until the program states one.
  Extruder(ExtrusionRule rule, std::optional<bool> starts_relative);

  struct Push {
    double start = 0;
    double amount = 0;
    bool is_relative = false;
    /// Why the line must stay as it is, if it must.
    std::string_view doubt{};
  };

  /// Takes the line that the simulator has just run.
  Push take(const Simulator& simulator);

 private:
  /// Nothing if it is unstated, or firmwares differ.
  [[nodiscard]] std::optional<bool> is_relative(bool under_g91) const;

  ExtrusionRule rule_;
  /// By the last M82 or M83.
  std::optional<bool> stated_;
  /// By the last of those, G90 and G91, as Marlin 2 and Smoothieware go.
  std::optional<bool> latest_;
  std::optional<double> position_;
};

}  // namespace arcpost
