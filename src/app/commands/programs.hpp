#pragma once

#include "app/commands/request.hpp"

// `check` and `refit` for a request that is parsed already.
namespace arcpost {

Result check_stream(std::istream& program, const std::string& name, const Request& request);
Result refit_stream(std::istream& program, const std::string& name, const std::function<void(std::string_view)>& write,
                    const Request& request);

}  // namespace arcpost
