#pragma once

#include <optional>

#include "cam/plan/steps/chain.hpp"

namespace arcpost {

/// Moves the start of a closed chain off a corner, where no tangent arc could reach it from the waste, and off its
/// tabs. Compensation needs that too.
void make_room_for_leads(Chain& chain);

/// A line from the waste that meets the chain at a right angle. After a gap, a tangent arc would burn the tab away.
std::optional<Segment> find_square_lead(const Chain& chain, const Chains& chains, Vec2 at, Vec2 heading);

/// A quarter circle on the waste side that arrives at `at` with this heading, or leaves from there. Where that has no
/// room, it is the smaller quarter or half circle whose free end is farthest from the part; if none fits, nothing.
std::optional<Segment> find_lead(const Chain& chain, const Chains& chains, Vec2 at, Vec2 heading, bool arrives);

}  // namespace arcpost
