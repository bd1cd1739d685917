#pragma once

#include <pugixml.hpp>
#include <string_view>

#include "app/read/svg/outline.hpp"
#include "app/read/svg/style.hpp"
#include "app/read/svg/values.hpp"

namespace arcpost::svg {

bool is_shape(std::string_view name);

/// Draws a path or a basic shape.
void draw_shape(pugi::xml_node element, std::string_view name, const Declared& declared, const Measures& measures,
                Outline& outline);

}  // namespace arcpost::svg
