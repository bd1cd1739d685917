#pragma once

#include "interpret/runner.hpp"
#include "interpret/tape.hpp"

namespace arcpost {

/// Runs a whole program in the order that its subroutines, loops and jumps give. `on_move`, if given, sees each move,
/// and `recorder` each action.
RunTotals run_whole_program(Tape::Feed feed, const Profile& profile, const ToolTable& tools, const Limits& limits,
                            const std::function<void(const Move&)>& on_move = {}, Recorder* recorder = nullptr);

}  // namespace arcpost
