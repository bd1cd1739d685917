#pragma once

#include <vector>

#include "cam/plan/steps/chain.hpp"

namespace arcpost {

/// Puts whatever lies in or touches a loop before it. Then it keeps to one tool as long as it can, and keeps the
/// travel short by choice of order, direction and start point.
void order_chains(std::vector<Chain>& chains, Vec2 from = {}, std::optional<ToolId> in_spindle = {});

/// Orders the chains of each turn among themselves, phase by phase.
void order_each_turn(std::vector<Chain>& chains);

/// From X0 Y0 to the first chain, and between them all.
double travel_length(const std::vector<Chain>& chains);

}  // namespace arcpost
