#pragma once

#include <cstdint>
#include <string>

namespace arcpost {

/// A tool's place in its job's list.
using ToolId = std::uint32_t;

/// A tool that has to be put in: an end mill, a drill, a pen or a blade.
struct Tool {
  ToolId id = 0;
  /// 0 if the tool is the only one, and no number was given.
  int number = 0;
  std::string name{};
  /// 0 if the diameter is not known.
  double diameter = 0;

  friend bool operator==(const Tool&, const Tool&) = default;
};

}  // namespace arcpost
