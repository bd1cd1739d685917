#pragma once

#include "cam/plan/steps/chain.hpp"
#include "cam/plan/steps/cut.hpp"

namespace arcpost {

/// Turns a cut of the tool's centre along the chain into one that a controller can run under G41 or G42: for `wear`
/// the same path, and for `control` the edge that it leaves. `last_digit` is the step of the printed numbers, in mm.
void compensate(Cut& cut, const Chain& chain, const Chains& chains, double last_digit);

}  // namespace arcpost
