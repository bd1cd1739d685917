#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace arcpost {

/// A tool's place in its job's list.
using ToolId = std::uint32_t;

/// In the order of `tool_kind_names`.
enum class ToolKind : std::uint8_t { end_mill, drill, v_bit, tap, thread_mill, insert };
constexpr std::array<std::string_view, 6> tool_kind_names{"end-mill", "drill", "v-bit", "tap", "thread-mill", "insert"};

constexpr std::string_view name_of(ToolKind kind) { return tool_kind_names.at(static_cast<std::size_t>(kind)); }

/// Whether a cut clears the tool's whole width down to its depth, so that another tool can rely on it.
constexpr bool has_flat_end(ToolKind kind) { return kind != ToolKind::v_bit; }

/// A tool that has to be put in: an end mill, a drill, a pen or a blade.
struct Tool {
  ToolId id = 0;
  /// 0 if the tool is the only one, and no number was given.
  int number = 0;
  std::string name{};
  /// 0 if the diameter is not known.
  double diameter = 0;
  ToolKind kind = ToolKind::end_mill;

  friend bool operator==(const Tool&, const Tool&) = default;
};

}  // namespace arcpost
