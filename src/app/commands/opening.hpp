#pragma once

#include <span>

#include "app/commands/requested_job.hpp"
#include "post/values.hpp"

namespace arcpost {

/// The tools of these cuts, in order of first use.
std::vector<Tool> tools_of(std::span<const Cut> cuts);

/// What a program of these cuts opens with: its name, its work offset, and comments that list its tools, its size and
/// its zero. Notes what that leaves to the operator. Throws an input error for an offset that the machine lacks.
ProgramInfo opening_of(RequestedJob& job, std::span<const Cut> cuts, const std::string& name,
                       const Precision& precision);

}  // namespace arcpost
