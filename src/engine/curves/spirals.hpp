#pragma once

#include "engine/curves/piece.hpp"

// The spirals of Chen 1998, chapter 2, and the involute. Angles are in radians.
namespace arcpost {

enum class PolynomialSpiral { quadratic, cubic, ph_cubic, ph_quintic };

/// The turn that the spiral must stay under.
double largest_turn(PolynomialSpiral kind);

// These two leave the origin along +x and turn left by `turn`.
CurvePtr polynomial_spiral(PolynomialSpiral kind, double turn, double end_curvature);
CurvePtr logarithmic_spiral(double turn, double start_curvature, double end_curvature);

// These two lie about the origin, and run inwards if `to` is less than `from`.
/// r = a·θ^(1/m).
CurvePtr archimedean_spiral(double a, double m, double from, double to);
/// By roll angle.
CurvePtr involute(double base_radius, double from, double to);

}  // namespace arcpost
