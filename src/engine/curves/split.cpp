#include "engine/curves/split.hpp"

#include <algorithm>
#include <array>

#include "engine/geometry/box.hpp"
#include "engine/geometry/roots.hpp"

namespace arcpost {
namespace {

constexpr std::size_t indicator_count = 3;
constexpr std::size_t speed_indicator = 0;

/// Values with the signs of the speed's rate of change, the curvature, and the curvature's rate of change.
/// Each is zero where it is too small to be told from rounding noise, if `clean`.
std::array<double, indicator_count> indicators(const Derivatives& d, bool clean) {
  const double speed_squared = norm_squared(d.first);
  const double bend = cross(d.first, d.second);
  const double push = dot(d.first, d.second);
  std::array values{push, bend, cross(d.first, d.third) * speed_squared - 3 * bend * push};
  if (clean) {
    constexpr double noise = 1e-11;
    const double scale = noise * (speed_squared + norm_squared(d.second));
    if (std::abs(values[0]) < scale) values[0] = 0;
    if (std::abs(values[1]) < scale) values[1] = 0;
    if (std::abs(values[2]) < scale * speed_squared) values[2] = 0;
  }
  return values;
}

bool stands_still(const Derivatives& d) {
  return norm_squared(d.first) <= 1e-14 * (norm_squared(d.second) + norm_squared(d.third));
}

}  // namespace

std::vector<double> spiral_breaks(const Curve& curve) {
  // A pair of roots inside one step hardly changes the curvature; whoever fits the part still measures all of it.
  constexpr int steps_per_part = 16;
  constexpr double same_break = 1e-5;  // a triple root, as at a cusp, is found no better than this
  const int steps = steps_per_part * curve.plain_parts();
  std::vector<double> cusps;
  std::vector<double> others;
  std::array<double, indicator_count> last_value{};
  std::array<double, indicator_count> last_t{};
  for (int i = 0; i <= steps; ++i) {
    const double t = static_cast<double>(i) / steps;
    const std::array<double, indicator_count> values = indicators(curve.derivatives(t), true);
    for (std::size_t which = 0; which < indicator_count; ++which) {
      if (values[which] == 0) continue;
      if (values[which] * last_value[which] < 0 && (which != speed_indicator || values[which] > 0)) {
        const double root =
            find_root([&](double u) { return indicators(curve.derivatives(u), false)[which]; }, last_t[which], t);
        if (which != speed_indicator) {
          others.push_back(root);
        } else if (stands_still(curve.derivatives(root))) {
          cusps.push_back(root);
        }
      }
      last_value[which] = values[which];
      last_t[which] = t;
    }
  }
  std::vector<double> breaks{0, 1};
  cusps.insert(cusps.end(), others.begin(), others.end());
  for (const double t : cusps) {
    const auto after = std::lower_bound(breaks.begin() + 1, breaks.end() - 1, t);
    if (*after - t > same_break && t - *(after - 1) > same_break) breaks.insert(after, t);
  }
  return breaks;
}

std::size_t fewest_spirals(const Curve& curve) {
  // Every second sample of `spiral_breaks`. Changes in one step may be one root, so they count once.
  const int steps = 8 * curve.plain_parts();
  std::size_t spirals = 1;
  std::array<double, indicator_count> last{};
  for (int i = 1; i < steps; ++i) {
    const std::array<double, indicator_count> values =
        indicators(curve.derivatives(static_cast<double>(i) / steps), true);
    spirals += values[1] * last[1] < 0 || values[2] * last[2] < 0 ? 1 : 0;
    last = values;
  }
  return spirals;
}

double smallest_radius(std::span<const Piece> pieces) {
  double sharpest = 0;
  for (const Piece& piece : pieces) {
    if (piece.is_exact()) {
      sharpest = std::max(sharpest, std::abs(piece.segment.curvature()));
      continue;
    }
    for (const double t : spiral_breaks(*piece.curve)) {
      const Derivatives d = piece.curve->derivatives(t);
      const bool turns_on_the_spot = (t > 0 && t < 1) || cross(d.second, d.third) != 0;
      if (!stands_still(d)) {
        sharpest = std::max(sharpest, std::abs(d.curvature()));
      } else if (turns_on_the_spot) {
        return 0;
      }
    }
  }
  return sharpest > 0 ? 1 / sharpest : infinity;
}

}  // namespace arcpost
