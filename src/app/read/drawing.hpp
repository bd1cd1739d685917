#pragma once

#include <filesystem>
#include <string>

#include "base/limits.hpp"
#include "model/design/dashes.hpp"

// What SVG files, DXF files and point tables have in common after they are read.
namespace arcpost {

/// By their names.
bool is_table_file(const std::filesystem::path& file);
/// A table counts as one.
bool is_drawing_file(const std::filesystem::path& file);

/// The widest that loose ends are joined across.
double joining_gap(const Settings& settings);

/// Reads, selects, places, drops doubles and joins loose entities.
Design parse_drawing(std::string bytes, const std::filesystem::path& file, const Settings& settings,
                     const Limits& limits, const SettingOf& setting_of);

/// Keeps the paths that `layer` and `color` ask for, then places them, and checks that they are in range.
void select_and_place(Design& design, const Settings& settings, const Limits& limits);

}  // namespace arcpost
