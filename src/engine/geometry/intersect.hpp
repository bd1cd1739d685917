#pragma once

#include <vector>

#include "engine/geometry/segment.hpp"

namespace arcpost {

/// Replaces `points` with those where the segments meet, or pass within `near` of each other at an end or a tangent.
void intersect(const Segment& a, const Segment& b, double near, std::vector<Vec2>& points);

/// The least distance between any two points of the segments.
double distance_between(const Segment& a, const Segment& b);

/// A quick test before that: false only if they are at least this far apart.
bool may_come_within(const Segment& a, const Segment& b, double reach);

}  // namespace arcpost
