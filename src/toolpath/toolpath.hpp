#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "geometry/vec3.hpp"

namespace arcpost {

/// What a move is for. Only the preview tells most of them apart.
enum class MoveRole : std::uint8_t { cut, plunge, ramp, lead, tab };

/// A feed move from where the last one ended. An arc lies in XY, and is a helix if Z changes.
struct ToolMove {
  Vec3 to{};
  double bulge = 0;
  double feed = 0;       // mm/min
  double deviation = 0;  // the share of the tolerance that the fit has used
  MoveRole role = MoveRole::cut;
};

/// All that the tool does between arriving over `start` and going back up to `safe_z`.
struct Cut {
  std::string label{};
  Vec2 start{};
  double safe_z = 0;
  double speed = 0;  // of the spindle, or the laser's power, as the S word
  double tolerance = 0;
  double tool_diameter = 0;
  double offset = 0;     // from the design; 0 on the line
  std::size_t path = 0;  // of the design
  bool lines_only = false;
  std::vector<ToolMove> moves{};
};

using Toolpath = std::vector<Cut>;

}  // namespace arcpost
