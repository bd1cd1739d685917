#pragma once

#include "cam/job/job.hpp"

namespace arcpost {

/// Turns a design, its machine and the flags into a job. This is the only stage that knows which setting beats which,
/// and what the defaults are; it notes those that matter in the design's notes. Throws an input error.
Job lower_job(Design design, Profile profile, const Settings& flags, const Limits& limits);

}  // namespace arcpost
