#pragma once

#include <map>
#include <string>
#include <vector>

#include "app/cli/commands.hpp"
#include "arcpost/arcpost.hpp"

namespace arcpost::cli {

struct Arguments {
  std::vector<std::string> operands;
  /// The flags that are not settings. A switch has an empty value.
  std::map<std::string, std::string> flags;
  Options options;

  [[nodiscard]] bool has(const std::string& flag) const { return flags.contains(flag); }
  /// Empty if it was not given.
  [[nodiscard]] std::string operator[](const std::string& flag) const { return has(flag) ? flags.at(flag) : ""; }
};

/// Throws an input error for a flag that the command does not have, or one that is misused.
Arguments parse_arguments(const CommandSpec& command, const std::vector<std::string>& words);

}  // namespace arcpost::cli
