#include "engine/geometry/roots.hpp"

#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>

namespace arcpost {

double find_root(const std::function<double(double)>& function, double low, double high) {
  const double at_low = function(low);
  const double at_high = function(high);
  const bool brackets = low < high && ((at_low < 0 && at_high > 0) || (at_low > 0 && at_high < 0));
  if (!brackets) return std::abs(at_low) <= std::abs(at_high) ? low : high;
  std::uintmax_t evaluations = 200;  // bisection alone would need about 50
  constexpr unsigned bits = 50;
  const auto [a, b] = boost::math::tools::toms748_solve(function, low, high, at_low, at_high,
                                                        boost::math::tools::eps_tolerance<double>(bits), evaluations);
  return (a + b) / 2;
}

}  // namespace arcpost
