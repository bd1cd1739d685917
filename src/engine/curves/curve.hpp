#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "arcpost/geometry/vec2.hpp"

namespace arcpost {

struct CurvePoint {
  Vec2 point;
  Vec2 velocity;
};

struct Derivatives {
  Vec2 first, second, third;

  [[nodiscard]] double curvature() const { return cross(first, second) / (norm_squared(first) * norm(first)); }
};

/// A Bézier curve's control points, with their weights if it is rational.
struct ControlNet {
  std::vector<Vec2> points{};
  std::vector<double> weights{};
};

/// A smooth source curve over the parameter range 0 to 1. It may stand still at single points.
class Curve {
 public:
  virtual ~Curve() = default;

  [[nodiscard]] virtual CurvePoint at(double t) const = 0;
  [[nodiscard]] virtual Derivatives derivatives(double t) const = 0;

  /// How many equal parameter steps make parts so plain that three samples of each cannot miss a loop or a wave.
  [[nodiscard]] virtual int plain_parts() const = 0;

  /// Béziers that follow the curve within the tolerance; itself, if it is one. By default, quintics that match
  /// the curve's first two derivatives at their ends.
  [[nodiscard]] virtual std::vector<ControlNet> as_beziers(double tolerance) const;

  /// Those of a Bézier curve, which lies within their hull. Other curves have none.
  [[nodiscard]] virtual std::span<const Vec2> control_points() const { return {}; }

  /// The unit heading in which the curve leaves `t` (`side` = 1) or arrives there (-1), also where it stands still.
  [[nodiscard]] Vec2 heading(double t, int side) const;
};

using CurvePtr = std::shared_ptr<const Curve>;

/// `plain_parts` for a spiral that turns by this much in all.
int parts_for_turn(double turn);

}  // namespace arcpost
