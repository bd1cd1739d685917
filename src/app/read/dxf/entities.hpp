#pragma once

#include <optional>

#include "app/read/dxf/document.hpp"
#include "base/limits.hpp"
#include "engine/curves/piece.hpp"

namespace arcpost::dxf {

struct Drawn {
  Pieces pieces{};
  bool closed = false;
  /// It does not lie level, so what is drawn is its view from above.
  bool is_flattened = false;
  /// Of a polyline, in mm.
  double width = 0;
  /// A bulge that is no number was taken for 0, where that cannot matter.
  bool has_mended_bulge = false;
};

/// From the entity's own coordinate system, which its extrusion direction sets, to the plan view.
Affine own_system(const Record& record);

/// Nothing if the entity is not a line or curve. `to_mm` applies to world coordinates.
std::optional<Drawn> draw_entity(const Entity& entity, const Affine& to_mm, const Limits& limits);

}  // namespace arcpost::dxf
