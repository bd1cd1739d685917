#pragma once

#include <functional>
#include <optional>

#include "post/precision.hpp"

// The lines that a profile gives word for word, such as its header and those that switch the tool.
namespace arcpost {

/// The profile with the lengths and feeds in those lines turned into the program's units.
Profile in_program_units(Profile profile, const Precision& precision);

/// The first of those lines that would need turning, but has a variable or an expression, or calls a subroutine.
std::optional<std::string> line_that_keeps_its_units(const Profile& profile, const Precision& precision);

/// Replaces each `{name}` with its value.
std::string filled(std::string_view line, const std::function<std::string(std::string_view)>& value_of);

}  // namespace arcpost
