#pragma once

#include "engine/lanes/arcs.hpp"
#include "engine/lanes/curves.hpp"

namespace arcpost::lanes {

template <typename Processor>
LaneCode code_for() {
  using Arcs = ArcCode<Processor>;
  using Curves = CurveCode<Processor>;
  return {Curves::evaluate_cubic,
          Curves::judge,
          Arcs::start_on,
          Arcs::template walk<double>,
          Arcs::template walk<float>,
          Arcs::template follow<true>,
          Arcs::reach};
}

}  // namespace arcpost::lanes
