#pragma once

#include "interpret/language.hpp"

namespace arcpost {

/// Heidenhain's conversational language.
std::unique_ptr<Language> read_heidenhain(Simulator& simulator);

}  // namespace arcpost
