#pragma once

#include <array>

#include "engine/curves/curve.hpp"

namespace arcpost {

/// A Bézier curve of any degree, rational if it has weights, which must be above 0.
class Bezier final : public Curve {
 public:
  explicit Bezier(ControlNet net) : net_(std::move(net)) {}

  [[nodiscard]] CurvePoint at(double t) const override;
  [[nodiscard]] Derivatives derivatives(double t) const override;
  [[nodiscard]] int plain_parts() const override;
  [[nodiscard]] std::vector<ControlNet> as_beziers(double /*tolerance*/) const override { return {net_}; }

  [[nodiscard]] std::span<const Vec2> control_points() const override { return net_.points; }

 private:
  ControlNet net_;
};

/// A cubic Bézier with no weights. Nearly every curve of a drawing is one, so it is kept small and quick.
class Cubic final : public Curve {
 public:
  explicit Cubic(const std::array<Vec2, 4>& points) : points_(points) {}

  [[nodiscard]] CurvePoint at(double t) const override {
    const double s = 1 - t;
    const Vec2 before = (s * s) * points_[0] + (2 * s * t) * points_[1] + (t * t) * points_[2];
    const Vec2 after = (s * s) * points_[1] + (2 * s * t) * points_[2] + (t * t) * points_[3];
    return {s * before + t * after, 3 * (after - before)};
  }
  [[nodiscard]] Derivatives derivatives(double t) const override;
  [[nodiscard]] int plain_parts() const override { return 1; }
  [[nodiscard]] std::vector<ControlNet> as_beziers(double /*tolerance*/) const override {
    return {ControlNet{{points_.begin(), points_.end()}}};
  }
  [[nodiscard]] std::span<const Vec2> control_points() const override { return points_; }

 private:
  std::array<Vec2, 4> points_;
};

/// A `Cubic` if it can be.
CurvePtr make_bezier(ControlNet net);

/// The two nets that draw the curve before and after t = 1/2.
std::pair<ControlNet, ControlNet> halves(const ControlNet& net);

}  // namespace arcpost
