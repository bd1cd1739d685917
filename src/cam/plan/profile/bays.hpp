#pragma once

#include "cam/plan/steps/chain.hpp"

namespace arcpost {

/// Where the cut round a part runs into its own slot, as at the mouth of a narrow notch, what lies behind is a bay.
/// A cut that began there would free the part at the mouth, and go on cutting it. Marks those, and starts elsewhere.
void keep_start_out_of_bays(Chain& chain);

}  // namespace arcpost
