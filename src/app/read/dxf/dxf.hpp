#pragma once

#include <string>

#include "app/read/collector.hpp"

namespace arcpost {

/// Collects the visible lines and curves of model space, in mm, with blocks expanded.
void read_dxf(std::string bytes, Collector& collector);

}  // namespace arcpost
