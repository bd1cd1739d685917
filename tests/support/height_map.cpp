#include <fmt/format.h>
#include <algorithm>
#include <cmath>

#include "support/height_map.hpp"

namespace arcpost::test {

namespace {

/// In mm. No round size, so that the cells fall on every side of a wall.
constexpr double cell = 0.29;

}  // namespace

HeightMap::HeightMap(Vec2 low, Vec2 high)
    : low_(low),
      columns_(static_cast<int>((high.x - low.x) / cell)),
      rows_(static_cast<int>((high.y - low.y) / cell)),
      heights_(static_cast<std::size_t>(columns_) * rows_) {}

Vec2 HeightMap::point_of(int column, int row) const { return {low_.x + cell * column, low_.y + cell * row}; }

void HeightMap::sweep(const Motion& motion, const SweptTool& tool) {
  const bool only_rises = motion.sweep == 0 && motion.from.xy() == motion.to.xy() && motion.to.z > motion.from.z;
  if (only_rises || std::min(motion.from.z, motion.to.z) >= 0) return;
  constexpr double sag = 0.002;
  constexpr double drop = 0.02;
  const bool goes_sideways = motion.sweep != 0 || motion.from.xy() != motion.to.xy();
  const double for_the_curve = std::sqrt(motion.length() * std::abs(motion.sweep) / (8 * sag));
  const int parts =
      1 + static_cast<int>(std::max(for_the_curve, goes_sideways ? std::abs(motion.to.z - motion.from.z) / drop : 0));
  for (int i = 0; i < parts; ++i) {
    const Vec3 to = motion.at((i + 1.0) / parts);
    stamp(motion.at(1.0 * i / parts).xy(), to.xy(), to.z, tool, motion.rapid);
  }
}

void HeightMap::stamp(Vec2 from, Vec2 to, double z, const SweptTool& tool, bool is_rapid) {
  const auto index = [](double offset, int count) { return std::clamp(static_cast<int>(offset / cell), 0, count - 1); };
  const int last_column = index(std::max(from.x, to.x) + tool.radius + cell - low_.x, columns_);
  const int last_row = index(std::max(from.y, to.y) + tool.radius + cell - low_.y, rows_);
  const double dx = to.x - from.x;
  const double dy = to.y - from.y;
  for (int row = index(std::min(from.y, to.y) - tool.radius - low_.y, rows_); row <= last_row; ++row) {
    for (int column = index(std::min(from.x, to.x) - tool.radius - low_.x, columns_); column <= last_column; ++column) {
      double& height = heights_[static_cast<std::size_t>(row) * columns_ + column];
      if (height <= z) continue;
      const Vec2 point = point_of(column, row);
      const double along =
          std::clamp(((point.x - from.x) * dx + (point.y - from.y) * dy) / (dx * dx + dy * dy + 1e-30), 0.0, 1.0);
      const double away = std::hypot(point.x - from.x - along * dx, point.y - from.y - along * dy);
      if (away > tool.radius) continue;
      if (fault.empty() && away < tool.radius - margin && height - z > (is_rapid ? 0 : tool.step) + margin)
        fault = fmt::format("{} takes {:.2f} at ({:.2f}, {:.2f}, {:.2f})", is_rapid ? "a rapid" : "a step", height - z,
                            point.x, point.y, z);
      height = z;
    }
  }
}

void HeightMap::each_cell(const std::function<void(Vec2, double)>& visit) const {
  for (int row = 0; row < rows_; ++row) {
    for (int column = 0; column < columns_; ++column)
      visit(point_of(column, row), heights_[static_cast<std::size_t>(row) * columns_ + column]);
  }
}

}  // namespace arcpost::test
