#pragma once

#include "interpret/language.hpp"

namespace arcpost {

/// The language of Siemens's 808D, 828D and 840D.
std::unique_ptr<Language> read_sinumerik(Simulator& simulator);

}  // namespace arcpost
