#pragma once

#include "app/commands/requested_job.hpp"
#include "app/draw/scene.hpp"
#include "verify/target.hpp"

namespace arcpost {

/// What a program for this job is held to. It points into the job.
Target target_of(RequestedJob& job);

/// Gives the scene the design, its parts and the contours that unions swallow.
void show_design(RequestedJob& job, Scene& scene);

}  // namespace arcpost
