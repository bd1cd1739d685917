#pragma once

#include <span>
#include <string>
#include <string_view>

#include "engine/geometry/segment.hpp"

namespace arcpost {

/// Any bytes as text that is safe between XML or HTML tags and inside a quoted attribute.
std::string escaped_xml(std::string_view text);

/// Appends SVG path data, with a move first unless the pen is at the segment's start. Y is turned over.
void append_svg_segment(std::string& data, const Segment& segment, bool moves_first, int decimals);
void append_svg_point(std::string& data, Vec2 point, int decimals);

}  // namespace arcpost
