#include "engine/geometry/quadrature.hpp"

#include <array>
#include <boost/math/quadrature/gauss.hpp>

namespace arcpost {
namespace {

template <unsigned Count>
std::span<const QuadratureNode> gauss_rule() {
  static const std::array<QuadratureNode, Count> nodes = [] {
    using Rule = boost::math::quadrature::gauss<double, Count>;
    std::array<QuadratureNode, Count> result{};
    for (std::size_t i = 0; i < Count / 2; ++i) {
      result.at(2 * i) = {(1 - Rule::abscissa()[i]) / 2, Rule::weights()[i] / 2};
      result.at(2 * i + 1) = {(1 + Rule::abscissa()[i]) / 2, Rule::weights()[i] / 2};
    }
    return result;
  }();
  return nodes;
}

}  // namespace

std::span<const QuadratureNode> gauss_10() { return gauss_rule<10>(); }
std::span<const QuadratureNode> gauss_20() { return gauss_rule<20>(); }

}  // namespace arcpost
