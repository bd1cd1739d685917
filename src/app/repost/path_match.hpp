#pragma once

#include <span>

#include "model/toolpath/move.hpp"

namespace arcpost {

/// How far two paths stray from each other, when both are followed from start to end. Only the `axes` count. Infinity
/// if they part by more than `tolerance`, as they do if one runs the other way.
double deviation_in_order(std::span<const Move> first, std::span<const Move> second, Axes axes, double tolerance);

/// On these axes only.
double distance_on(Axes axes, const Vec3& a, const Vec3& b);

}  // namespace arcpost
