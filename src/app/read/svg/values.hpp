#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "engine/geometry/affine.hpp"
#include "engine/geometry/box.hpp"

// The small grammars of SVG attributes. What does not parse throws an input error.
namespace arcpost::svg {

/// What relative lengths refer to, in user units.
struct Measures {
  double px_per_inch = 96;
  Vec2 viewport{};
  double font_size = 16;
};

enum class Along { x, y, diagonal };

/// In user units. Nothing for an empty value or `auto`.
std::optional<double> parse_length(std::string_view text, const Measures& measures, Along along);

/// Skips white space and one comma.
void skip_separator(std::string_view& text);
std::vector<double> parse_numbers(std::string_view text);
Affine parse_transform(std::string_view text, const Measures& measures);
/// A `transform-origin`, from the corner of a box whose size is the viewport of `measures`.
Vec2 parse_origin(std::string_view text, const Measures& measures);
std::optional<Box> parse_view_box(std::string_view text);

/// Maps a view box onto a viewport of this size at the origin, as `preserveAspectRatio` says.
Affine fit_view_box(const Box& view, Vec2 size, std::string_view aspect);

}  // namespace arcpost::svg
