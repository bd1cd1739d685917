#include "arcpost/arcpost.hpp"

namespace arcpost {

std::string_view version() { return ARCPOST_VERSION; }

}  // namespace arcpost
