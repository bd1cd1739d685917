#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "base/tool.hpp"
#include "design/design.hpp"

namespace arcpost {

// Each is in the order of its setting's choices.
enum class Entry { plunge, ramp, helix };
enum class Side { on, outside, inside, left, right, automatic };
enum class Direction { climb, conventional, drawn };

/// What planning needs to know of the machine.
struct ToolFacts {
  Tool tool = Tool::spindle;
  bool moves_z = true;
  double full_power = 1000;
};

/// How one path is cut, with every default filled in and every contradiction refused.
struct CutSettings {
  double tolerance = default_tolerance;
  bool by_biarcs = false;
  bool lines_only = false;
  std::optional<int> effort{};
  double corner_angle = 0;

  double feed = 0;
  double plunge_feed = 0;
  double speed = 0;
  bool edge_feed = false;
  double max_centripetal = 0;

  double safe_z = 0;
  /// The height of each pass.
  std::vector<double> levels{};
  Entry entry = Entry::plunge;
  double ramp_slope = 0;

  double radius = 0;
  Side side = Side::on;
  std::optional<Direction> direction{};
  double stock = 0;
  bool finish_pass = false;
  double lead_in = 0;
  double lead_out = 0;

  int tabs = 0;
  double tab_spacing = 0;
  double tab_width = 0;
  double tab_top = 0;

  [[nodiscard]] bool has_tabs() const { return tabs > 0 || tab_spacing > 0; }
  [[nodiscard]] bool has_leads() const { return lead_in > 0 || lead_out > 0; }
};

using PathSettings = std::vector<std::shared_ptr<const CutSettings>>;

double coarsest_tolerance(const PathSettings& settings);

/// For each path: flags beat the path, which beats `defaults`. Notes each default that matters.
PathSettings resolve_settings(const Design& design, const Settings& flags, const Settings& defaults,
                              const ToolFacts& facts, Notes& notes);

}  // namespace arcpost
