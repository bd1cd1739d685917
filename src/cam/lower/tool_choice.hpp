#pragma once

#include "cam/lower/setting_reader.hpp"
#include "model/design/design.hpp"

namespace arcpost {

/// The listed tool that an operation's settings ask for by number, name or diameter; null if none fits, so that the
/// settings describe a tool by themselves. `kinds` are those that the operation can use, the likeliest first. `title`
/// names its paths in messages. Throws an input error if the settings and the list contradict each other.
const ListedTool* choose_tool(const std::vector<ListedTool>& list, const SettingSources& sources,
                              std::string_view kinds, const std::string& title, Notes& notes);

/// A listed tool as settings: its number, name and diameter, and its defaults. What the operation itself says of the
/// tool stays.
Settings settings_of(const ListedTool& listed, const SettingSources& sources, Notes& notes);

}  // namespace arcpost
