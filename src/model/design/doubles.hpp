#pragma once

#include "model/design/design.hpp"

namespace arcpost {

/// Drops lines and curves that double an earlier one within `gap`, and returns how many. Paths are compared only
/// within one layer and colour. A closed path is dropped whole or not at all, so that it stays closed.
std::size_t drop_doubles(std::vector<Path>& paths, double gap);

}  // namespace arcpost
