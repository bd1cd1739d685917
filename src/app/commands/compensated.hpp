#pragma once

#include "app/commands/requested_job.hpp"
#include "arcpost/error.hpp"
#include "interpret/tools.hpp"
#include "model/toolpath/move.hpp"

// Jobs that are cut under G41 and G42.
namespace arcpost {

/// Throws an input error if the machine cannot run the compensation that the job asks for.
void refuse_impossible_compensation(const Job& job);

/// What the machine's table holds for these cuts if every tool has its stated size. Throws a job error if one tool
/// would need two entries.
ToolTable nominal_tools(const std::vector<Setup>& setups);

struct CompensationFailure : JobError {
  using JobError::JobError;
};

/// The moves of the tool's centre, with that table. Throws that if the controller would stop or gouge.
std::vector<Move> run_compensated(RequestedJob& job, const std::string& program, const ToolTable& tools);

}  // namespace arcpost
