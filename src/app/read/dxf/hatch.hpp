#pragma once

#include "app/read/dxf/entities.hpp"

namespace arcpost::dxf {

/// The loops round a HATCH's area, which they bound by the even-odd rule. Its pattern plays no part.
std::vector<Pieces> hatch_loops(const Record& record, const Affine& to_mm, const Limits& limits);

}  // namespace arcpost::dxf
