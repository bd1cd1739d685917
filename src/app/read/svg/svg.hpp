#pragma once

#include <string>

#include "app/read/collector.hpp"

namespace arcpost {

/// Collects what a browser would show, in mm, with Y up from the page's bottom-left corner.
void read_svg(std::string bytes, Collector& collector);

}  // namespace arcpost
