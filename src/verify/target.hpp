#pragma once

#include "model/parts/areas.hpp"
#include "model/parts/corners.hpp"
#include "model/shop/stock.hpp"
#include "model/shop/tool.hpp"

namespace arcpost {

/// What the settings ask of the cut along one path. Lengths are in mm.
struct Requirement {
  double tolerance = 0;
  double radius = 0;
  /// From the wall to the tool's centre, in the last pass and in those before it; 0 on the line.
  double distance = 0;
  double roughing_distance = 0;
  /// An open path with a side has no waste area, so the tool may run anywhere beside it, on a part too.
  bool is_open = false;
  /// Negative stock or kerf takes the tool's centre into the part, so its way is among the target's lines.
  bool is_within = false;
  /// On the line: 1 if the tool must keep to the left of it, -1 to the right, and 0 if neither.
  int band_side = 0;
  /// 0 if no depth is given.
  double bottom = 0;
  /// The highest at which the cut may stop: above `bottom` if it roughs, and may leave a skin for a later cut.
  double least_depth_z = 0;
  /// The larger radius of the two leads.
  double lead = 0;
  ToolId tool = 0;

  struct Tabs {
    int count = 0;
    double spacing = 0;
    /// 0 if there are to be none.
    double width = 0;
    double top = 0;
    /// In a hole too, whether or not a part hangs on its slug.
    bool hold_slugs = false;
  } tabs{};

  [[nodiscard]] bool has_tabs() const { return tabs.width > 0; }
  /// How far the tool's centre goes between the cuts on either side of a tab.
  [[nodiscard]] double tab_span() const { return tabs.width + 2 * radius; }
};

/// What a program is held to. It comes from the design alone, and says nothing of how `convert` would cut it. Each
/// segment's source is its path.
struct Target {
  const Parts& parts;
  /// By path.
  std::vector<Requirement> requirements{};
  /// What is cut on the line.
  Contour lines{};
  /// Those of them that go round a part that is to hang on tabs, clockwise.
  std::vector<Contour> tabbed_lines{};
  /// Open paths with a side, turned so that the tool is on their left.
  Contour open_walls{};
  bool moves_z = true;
  Stock stock{};

  /// A pocket or a fill.
  struct Clearance {
    const Area* area;
    bool is_a_fill;
    double stepover;
    /// Only what a cutter of this radius leaves is to be cleared; 0 if all is.
    double previous_radius;
    double stock;
  };
  std::vector<Clearance> areas{};
  /// What is to be drilled. Each segment is a point.
  Contour holes{};
  /// The corners that the tool must reach into, and so may cut beside. Their sources are their paths.
  std::vector<InsideCorner> reliefs{};
};

}  // namespace arcpost
