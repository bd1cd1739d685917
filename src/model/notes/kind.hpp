#pragma once

#include <array>
#include <string_view>

namespace arcpost {

/// The kinds of problem that a program can have. A profile's `[errors]` gives the controller's number for each.
enum class Fault {
  character,
  number,
  line_length,
  comment,
  live_character,
  unknown_code,
  repeated_word,
  modal_group,
  axis_conflict,
  unused_word,
  missing_word,
  no_axes,
  no_motion_mode,
  negative,
  no_feed,
  arc_end,
  arc_centre,
  arc_mismatch,
  arc_radius,
  arc_unsupported,
  skipped_circle,
  stray_turn,
  decimal_point,
  deletes_file,
  no_end,
  flow,
  tool,
  travel,
  feed_limit,
  rapid_in_material,
  not_simulated,
  assumption,
  deviation,
  gouge,
  loose,
  late_cut,
  thin_tab,
  interpreter,
};

constexpr std::array<std::string_view, 38> fault_keys{
    "character",      "number",        "line_length",    "comment",       "live_character",
    "unknown_code",   "repeated_word", "modal_group",    "axis_conflict", "unused_word",
    "missing_word",   "no_axes",       "no_motion_mode", "negative",      "no_feed",
    "arc_end",        "arc_centre",    "arc_mismatch",   "arc_radius",    "arc_unsupported",
    "skipped_circle", "stray_turn",    "decimal_point",  "deletes_file",  "no_end",
    "flow",           "tool",          "travel",         "feed_limit",    "rapid_in_material",
    "not_simulated",  "assumption",    "deviation",      "gouge",         "loose",
    "late_cut",       "thin_tab",      "interpreter",
};
static_assert(fault_keys.size() == static_cast<std::size_t>(Fault::interpreter) + 1);

constexpr std::string_view key_of(Fault fault) { return fault_keys.at(static_cast<std::size_t>(fault)); }

}  // namespace arcpost
