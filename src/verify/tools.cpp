#include "verify/tools.hpp"

namespace arcpost {

std::optional<WrongTool> find_wrong_tool(const Cuts& cuts) {
  const Target& target = cuts.target;
  for (const Pass& pass : cuts.passes) {
    const Requirement& asked = target.requirements[pass.path];
    if (pass.follows == Follows::nothing || target.suits(pass.tool, asked)) continue;
    const Engagement& first = cuts.engagements[pass.first];
    return WrongTool{cuts.moves[first.move].line, first.segment.start, pass.tool,
                     target.tool_radii.contains(pass.tool) ? 2 * target.tool_radii.at(pass.tool) : 0, &asked};
  }
  return std::nullopt;
}

std::optional<Unchanged> find_unchanged_tool(const Cuts& cuts) {
  std::map<int, ToolId> by_number;
  const Pass* last = nullptr;
  const auto move_of = [&](const Pass& pass) -> const Move& { return cuts.moves[cuts.engagements[pass.first].move]; };
  for (const Pass& pass : cuts.passes) {
    if (pass.follows == Follows::nothing) continue;
    const ToolId needed = cuts.target.requirements[pass.path].tool;
    const bool had_no_chance = last != nullptr && cuts.target.requirements[last->path].tool != needed &&
                               move_of(*last).chances_to_change == move_of(pass).chances_to_change;
    const bool is_called_again = pass.tool > 0 && !cuts.target.tool_radii.contains(pass.tool) &&
                                 by_number.try_emplace(pass.tool, needed).first->second != needed;
    if (had_no_chance || is_called_again)
      return Unchanged{move_of(pass).line, cuts.engagements[pass.first].segment.start};
    last = &pass;
  }
  return std::nullopt;
}

std::set<int> find_guessed_tools(const Cuts& cuts) {
  std::set<int> guessed;
  for (const Pass& pass : cuts.passes) {
    if (cuts.target.moves_z && pass.first < pass.last && pass.radius > 0 && !cuts.target.tool_radii.contains(pass.tool))
      guessed.insert(pass.tool);
  }
  return guessed;
}

}  // namespace arcpost
