#pragma once

#include <string>
#include <vector>

#include "base/toml_table.hpp"
#include "model/design/settings.hpp"

namespace arcpost {

/// Those of the named settings that the table has. Lengths with no unit of their own are in units of `mm_per_unit`.
Settings read_settings(const TomlTable& table, const std::vector<std::string>& names, double mm_per_unit);

}  // namespace arcpost
