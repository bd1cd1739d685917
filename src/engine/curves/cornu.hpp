#pragma once

#include "arcpost/curves/clothoid.hpp"
#include "engine/curves/piece.hpp"

namespace arcpost {

/// A clothoid or a generalised Cornu spiral as a curve, from the origin along +x, with length as its parameter.
class CornuCurve final : public Curve {
 public:
  explicit CornuCurve(const CornuSpiral& spiral);

  [[nodiscard]] CurvePoint at(double t) const override;
  [[nodiscard]] Derivatives derivatives(double t) const override;
  [[nodiscard]] int plain_parts() const override;
  [[nodiscard]] std::vector<ControlNet> as_beziers(double tolerance) const override;

 private:
  /// A known point, so that any other is a short integral away.
  struct Anchor {
    double distance;
    Vec2 point;
  };

  [[nodiscard]] Vec2 point_from(const Anchor& anchor, double distance) const;

  CornuSpiral spiral_;
  std::vector<Anchor> anchors_;
};

/// The change of curvature for each unit of length.
double sharpness_at(const CornuSpiral& spiral, double distance);
/// At least the total turn, left and right together.
double turn_bound(const CornuSpiral& spiral);

/// A spiral of constant curvature becomes an exact line or arc.
void append_cornu(Pieces& pieces, const CornuSpiral& spiral, Vec2 start, double heading);
void append_clothoid(Pieces& pieces, const Clothoid& clothoid);

}  // namespace arcpost
