#pragma once

#include <string>
#include <variant>
#include <vector>

#include "engine/curves/curve.hpp"
#include "model/design/design.hpp"

// A design on its way back to CAD.
namespace arcpost {

struct ExportedPath {
  const Path* source;
  /// Lines, arcs and Béziers, end to end, in mm.
  std::vector<std::variant<Segment, ControlNet>> parts{};
};

/// Lines, arcs and Béziers as they are, and spirals as quintics within the tolerance. With `only_cubics`, whatever is
/// not a plain Bézier of degree 3 or less becomes cubics within it.
ExportedPath as_splines(const Path& path, double tolerance, bool only_cubics);

/// AutoCAD 2000 format.
std::string drawing_dxf(const std::vector<ExportedPath>& paths, bool in_inches);
/// The page's bottom-left corner is X0 Y0.
std::string drawing_svg(const std::vector<ExportedPath>& paths, const Box& extent, bool in_inches);

}  // namespace arcpost
