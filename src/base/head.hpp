#pragma once

#include <array>
#include <string_view>

namespace arcpost {

enum class Head { spindle, laser, torch, pen, knife };

/// In the order of `Head`.
constexpr std::array<std::string_view, 5> head_names{"spindle", "laser", "torch", "pen", "knife"};

/// Whether it is only lowered and lifted, and never switched.
constexpr bool is_passive(Head tool) { return tool == Head::pen || tool == Head::knife; }

/// In mm: those of many charts for thin steel.
constexpr double usual_pierce_height = 3.8;
constexpr double usual_cut_height = 1.5;

/// In mm: that of the common 45° blade for vinyl.
constexpr double usual_blade_offset = 0.25;
/// In mm: how far below the design the stroke lies that turns a blade along +X.
constexpr double blade_stroke_gap = 3;

/// In mm/min: stands in for a feed that a controller takes from its material table, to give a cycle time.
constexpr double usual_table_feed = 2000;

}  // namespace arcpost
