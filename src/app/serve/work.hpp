#pragma once

#include <string>

#include "app/serve/serve.hpp"

namespace arcpost::serve {

/// Does the job that the page asks for. Both the request and the reply are a line of JSON, and then the bytes of the
/// files that it lists. A fault in the job is part of the reply.
std::string do_job(std::string_view request, const ServeOptions& options);

}  // namespace arcpost::serve
