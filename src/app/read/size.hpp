#pragma once

#include "app/read/collector.hpp"

namespace arcpost {

/// Why a drawing of this size was probably read in the wrong unit, and the flag that mends it; nothing if the size is
/// likely, or the settings give the size or the unit.
std::optional<std::string> doubt_about_size(Vec2 size, const Collector::Scale& scale, const Settings& settings);

}  // namespace arcpost
