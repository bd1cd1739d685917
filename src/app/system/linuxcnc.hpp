#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "base/limits.hpp"

namespace arcpost {

struct InterpreterRun {
  bool accepted;
  /// What the interpreter said, if it refused.
  std::string message;
  /// What it would have the machine do, one call a line, if that was asked for.
  std::string calls;
};

struct InterpreterJob {
  /// If there is no file, the text is run.
  std::filesystem::path program{};
  std::string_view text{};
  /// The text of a tool table, in inches.
  std::string_view tools{};
  Limits limits{};
  bool keeps_calls = false;
};

/// Runs LinuxCNC's own interpreter, `rs274 -g`, in a folder of its own. Neither outlives this process. Throws an input
/// error if it is not installed, or runs past the limit of time.
InterpreterRun run_linuxcnc(const InterpreterJob& job);

}  // namespace arcpost
