#pragma once

#include "support/oracle.hpp"

// A small reader of plain G-code whose rules can be set, where controllers differ. It shares no code with the product.
namespace arcpost::test {

struct Firmware {
  /// Which of M82, M83, G90 and G91 decide whether E is relative.
  enum class Extrusion { the_latest, m83_or_g91, m83_alone };
  Extrusion extrusion = Extrusion::the_latest;
  bool starts_relative = false;
  bool starts_with_absolute_centres = false;
  /// A number with no point counts in thousandths, as on a Fanuc.
  bool counts_thousandths = false;
  bool x_is_a_diameter = false;
  Plane first_plane = plane_xy;
};

struct Outcome {
  std::vector<Motion> motions{};
  double extruded = 0;
  /// Place, feed, speed and modes, spelled out.
  std::string end_state{};
};

Outcome run_on(const Firmware& firmware, const std::string& program);

}  // namespace arcpost::test
