#pragma once

#include "app/commands/requested_job.hpp"

namespace arcpost {

/// Notes what the program takes for granted of the machine, and where its profile cannot do as the job asks.
/// Throws a job error if the tool must be changed, and the machine cannot wait for that.
void note_cautions(RequestedJob& job, const Plan& plan, const Precision& precision);

}  // namespace arcpost
