#pragma once

#include "cam/job/job.hpp"

namespace arcpost {

/// If the design lists operations, gives each a copy of the paths that it selects, with its settings over theirs. The
/// copies stand in the order of the list, and each is in one operation.
void copy_paths_for_operations(Job& job, const Settings& flags);

}  // namespace arcpost
