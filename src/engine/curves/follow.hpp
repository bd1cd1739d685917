#pragma once

#include <functional>

#include "engine/curves/formula.hpp"
#include "engine/curves/piece.hpp"

// Curves that are given as functions, turned into cubic Béziers that follow them far within any tolerance.
namespace arcpost {

/// In mm: a fiftieth of a tolerance of 0.05 µm.
constexpr double following_accuracy = 1e-6;

struct Equation {
  /// With no `y`, this is the radius at the angle t.
  Formula x;
  std::optional<Formula> y{};
  double from = 0;
  double to = 0;
  double scale = 1;
};

/// The accuracy is proved over intervals, so nothing between samples is missed. Throws an input error that gives t for
/// a pole, a jump or a value outside a domain. `reach` is how far from the origin counts as a pole.
void append_equation(Pieces& pieces, const Equation& equation, double reach);

/// This can only be sampled: at least `steps` times, and then wherever it bends. Throws an input error likewise.
void append_function(Pieces& pieces, const std::function<Vec2(double)>& function, double from, double to, double steps,
                     double accuracy = following_accuracy);

}  // namespace arcpost
