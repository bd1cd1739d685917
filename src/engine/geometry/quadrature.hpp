#pragma once

#include <span>

namespace arcpost {

struct QuadratureNode {
  double at;
  double weight;
};

/// Gauss-Legendre nodes on [0, 1]: exact to a double's precision for a phase that turns by up to 2 rad, and 10 rad.
std::span<const QuadratureNode> gauss_10();
std::span<const QuadratureNode> gauss_20();

template <typename Function>
auto integrate(const Function& function, double from, double to, std::span<const QuadratureNode> rule = gauss_10()) {
  decltype(function(from)) sum{};
  for (const QuadratureNode& node : rule) sum += (node.weight * (to - from)) * function(from + (to - from) * node.at);
  return sum;
}

}  // namespace arcpost
