#pragma once

#include <algorithm>
#include <limits>
#include <span>

#include "engine/geometry/segment.hpp"

namespace arcpost {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// An axis-aligned rectangle; empty until something is added.
struct Box {
  Vec2 low{infinity, infinity};
  Vec2 high{-infinity, -infinity};

  static Box around(Vec2 point, double reach) { return Box{point, point}.grown(reach); }

  void add(Vec2 point) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  }
  void add(const Box& other) {
    if (other.empty()) return;
    add(other.low);
    add(other.high);
  }

  [[nodiscard]] bool empty() const { return low.x > high.x; }
  [[nodiscard]] Vec2 size() const { return empty() ? Vec2{} : high - low; }
  [[nodiscard]] Vec2 centre() const { return 0.5 * (low + high); }
  [[nodiscard]] Box grown(double by) const { return {low - Vec2{by, by}, high + Vec2{by, by}}; }
  [[nodiscard]] bool contains(const Box& other) const {
    return low.x <= other.low.x && low.y <= other.low.y && high.x >= other.high.x && high.y >= other.high.y;
  }
  [[nodiscard]] bool touches(const Box& other) const {
    return low.x <= other.high.x && low.y <= other.high.y && high.x >= other.low.x && high.y >= other.low.y;
  }
  /// 0 inside it.
  [[nodiscard]] double distance_to(Vec2 point) const {
    return norm(
        Vec2{std::max({low.x - point.x, point.x - high.x, 0.0}), std::max({low.y - point.y, point.y - high.y, 0.0})});
  }
  /// The largest size of any coordinate.
  [[nodiscard]] double reach() const { return empty() ? 0 : std::max({-low.x, -low.y, high.x, high.y}); }
};

Box bounds(const Segment& segment);
Box bounds(std::span<const Segment> segments);

}  // namespace arcpost
