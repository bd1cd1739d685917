#pragma once

#include "cam/plan/steps/cut.hpp"
#include "model/design/design.hpp"

namespace arcpost {

/// What some paths' settings say of their tool, and the first of those paths.
struct ToolUse {
  std::shared_ptr<const Tool>* cutter;
  const Path* path;
};

/// Points all the uses that mean one tool at one object. Throws an input error if a number stands for two tools.
void identify_tools(const std::vector<ToolUse>& uses, Notes& notes);

/// If there are several tools, gives those without a number the free ones, in order of use. Returns those.
std::vector<Tool> number_tools(std::vector<Cut>& cuts);

}  // namespace arcpost
