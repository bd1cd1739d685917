#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/curves/series.hpp"

namespace arcpost {

using Constants = std::map<std::string, double, std::less<>>;

/// A function of t, as in `40*cos(t) - 8*cos(5*t)`. docs/formulas.md has the syntax.
class Formula {
 public:
  /// Throws an input error that names the place in the text.
  Formula(std::string_view text, const Constants& constants);

  /// For all t in the range.
  [[nodiscard]] Series over(const Interval& range) const;

  /// The value of a formula with no t. Throws an input error if it has one, or is no number.
  static double number(std::string_view text, const Constants& constants);

  /// One step of the sum: t, a number, or a function of earlier steps.
  struct Step {
    Series (*apply)(const Series&, const Series&) = nullptr;
    std::size_t first = 0;
    std::size_t second = 0;
    double number = 0;
  };

 private:
  /// The first is t.
  std::vector<Step> steps_{1};
  std::size_t result_ = 0;
};

/// Works out constants that are given as formulas, and may name each other or the `known` ones.
Constants work_out(const std::map<std::string, std::string>& formulas, Constants known);

}  // namespace arcpost
