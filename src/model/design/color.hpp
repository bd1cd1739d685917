#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace arcpost {

/// A colour name, `#rgb`, `#rrggbb` or `rgb(…)`, as `#rrggbb`.
std::optional<std::string> parse_color(std::string_view text);

/// A DXF colour number from 1 to 255. Number 7 shows as black on paper and white on a dark screen; here it is black.
std::string dxf_color(int number);
std::string hex_color(unsigned rgb);
/// Of `#rrggbb`.
unsigned color_value(std::string_view color);
/// The DXF number whose colour is nearest.
int nearest_dxf_color(std::string_view color);

/// Whether it is `transparent`, or has an alpha of 0.
bool is_clear_color(std::string_view text);

}  // namespace arcpost
