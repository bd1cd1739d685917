#pragma once

#include "cam/job/job.hpp"

namespace arcpost {

/// Finds what the pockets and the fills of a job clear.
void lower_areas(Job& job, const Limits& limits);

}  // namespace arcpost
