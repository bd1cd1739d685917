#pragma once

#include <string>

#include "base/limits.hpp"

namespace arcpost::svg {

/// Replaces references to the entities that the document's own DTD declares, and keeps every line where it was.
/// A reference to an external entity is an input error: no other file is ever opened.
std::string expand_entities(std::string text, const Limits& limits);

}  // namespace arcpost::svg
