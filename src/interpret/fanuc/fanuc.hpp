#pragma once

#include "interpret/language.hpp"

namespace arcpost {

/// Fanuc's G-code, and Haas's, which descends from it.
std::unique_ptr<Language> read_fanuc(Simulator& simulator);

}  // namespace arcpost
