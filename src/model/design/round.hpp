#pragma once

#include <optional>

#include "model/design/design.hpp"

namespace arcpost {

struct Round {
  Vec2 centre;
  double radius;
};

/// The circle that a path is, if it strays from one by no more than `accuracy`, or that `share` of the radius.
std::optional<Round> as_circle(const Path& path, double accuracy, double share = 0);

/// The same for a path that was drawn to be a circle, perhaps with Béziers or as a polygon.
inline std::optional<Round> as_drawn_circle(const Path& path) { return as_circle(path, default_tolerance / 5, 0.02); }

}  // namespace arcpost
