#pragma once

#include "interpret/sinumerik/cycles.hpp"
#include "interpret/sinumerik/flow.hpp"
#include "interpret/sinumerik/paths.hpp"

namespace arcpost::sinumerik {

/// What a line says beside the words that go into its block.
struct LineWords {
  PathWords path;
  std::optional<Invocation> call;
  /// `MCALL`: the call, or the lack of one, holds for the moves that follow.
  bool sets_modal_call = false;
  bool returns = false;
  /// `RNDM`.
  std::optional<double> modal_rounding;
};

/// Takes the words of a line apart. Assignments and statements of flow are run as they are met. `flow` is null if
/// those are not followed.
LineWords read_words(std::string_view text, Variables& variables, Flow* flow, Block& block);

}  // namespace arcpost::sinumerik
