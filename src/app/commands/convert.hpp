#pragma once

#include "app/commands/operation_list.hpp"
#include "app/commands/request.hpp"
#include "model/design/design.hpp"

namespace arcpost {

/// `file` names the design in the program and in messages.
Result convert_design(Design design, const std::filesystem::path& file, const Request& request);

/// What that would list, with no program kept.
OperationList operations_of(Design design, const std::filesystem::path& file, const Request& request);

}  // namespace arcpost
