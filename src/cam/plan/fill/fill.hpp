#pragma once

#include <string_view>

#include "cam/job/step_settings.hpp"

namespace arcpost {

/// Covers an area with parallel lines.
struct Filling {
  static constexpr std::string_view name = "fill";
  static constexpr std::string_view obeys = "passes stepover fill_angle fill_cross overscan";
  static constexpr std::string_view tools = "end-mill v-bit";
  static constexpr bool works_on_areas = true;
  static Filling lower(SettingReader& in, CutSettings& cut);
  static void plan(const PlanInput& input, Chains& chains, Notes& notes);

  double stepover = 0;
  double angle = 0;
  bool crosses = false;
  /// Nothing if the tool is switched off at the end of each line.
  std::optional<double> overscan{};
  /// With an overscan: a gap up to this is quicker to run across, dark, than to turn round at.
  double widest_gap = 0;
};

}  // namespace arcpost
