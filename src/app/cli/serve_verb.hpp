#pragma once

#include "app/cli/arguments.hpp"

namespace arcpost::cli {

/// Prints the page's address, opens it in a browser, and serves it until the process is ended.
[[noreturn]] void run_serve(const Arguments& arguments);

}  // namespace arcpost::cli
