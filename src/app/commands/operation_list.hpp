#pragma once

#include "app/commands/report.hpp"
#include "app/commands/self_check.hpp"
#include "cam/job/job.hpp"
#include "cam/plan/steps/cut.hpp"

namespace arcpost {

/// A job's operations in the order in which they run, for a summary and a report.
struct OperationList {
  Json json = Json::array();
  std::string rows{};
};

/// `cuts` tell each operation's tool, with any number that planning gave it.
OperationList list_operations(const Job& job, const std::vector<Cut>& cuts, const std::vector<OperationTime>& times,
                              Shown shown);

}  // namespace arcpost
