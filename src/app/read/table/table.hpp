#pragma once

#include "app/read/collector.hpp"

namespace arcpost {

/// A table of points as a drawing: one smooth curve through them.
void read_table(std::string bytes, Collector& collector);

}  // namespace arcpost
