#pragma once

#include <string>

#include "app/cli/commands.hpp"

namespace arcpost::cli {

std::string general_help();
std::string command_help(const CommandSpec& command);
std::string manual_page();
std::string bash_completion();

}  // namespace arcpost::cli
