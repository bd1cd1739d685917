#pragma once

#include <functional>

namespace arcpost {

/// A root between `low` and `high`, to a double's precision. Where the function has one sign at both ends, which
/// rounding can cause, the end that is nearer to being a root.
double find_root(const std::function<double(double)>& function, double low, double high);

}  // namespace arcpost
