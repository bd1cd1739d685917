#pragma once

#include <string_view>

#include "app/cli/arguments.hpp"

namespace arcpost::cli {

constexpr int exit_done = 0;
constexpr int exit_failed = 1;
constexpr int exit_bad_input = 2;

/// Runs one command: calls the library, and writes and prints what it returns. Returns the exit status.
int run_verb(const CommandSpec& command, Arguments arguments);

/// Prints the error that is being handled, and returns its exit status.
int report_current_error();

/// To standard output; throws if it cannot be written.
void print(std::string_view text);

}  // namespace arcpost::cli
