#pragma once

#include "app/commands/request.hpp"
#include "model/design/design.hpp"

namespace arcpost {

/// `file` names the design in the program and in messages.
Result convert_design(Design design, const std::filesystem::path& file, const Request& request);

}  // namespace arcpost
