#pragma once

#include <functional>

#include "base/limits.hpp"
#include "design/design.hpp"

namespace arcpost {

/// The value of `dashed` for a path, if anything gives one.
using DashedOf = std::function<std::optional<std::string>(const Path&)>;

/// Leaves out each dashed path, replaces it with its dashes, or keeps it solid. Warns of those that nothing decides.
void apply_dashes(Design& design, const DashedOf& dashed_of, const Limits& limits);

}  // namespace arcpost
