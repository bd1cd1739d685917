#include "engine/fit/options.hpp"

#include <array>

namespace arcpost {

const Effort& Effort::of(int level) {
  static constexpr std::array<Effort, most_effort> levels{{
      {1, 8, 9},
      {2, 8, 10},
      {3, 8, 11},
      {4, 8, 12},
      {6, 24, 16},
      {16, 16, 20},
      {32, 16, 28},
      {64, 24, 40},
      {96, 48, 96},
  }};
  return levels.at(static_cast<std::size_t>(level - 1));
}

int effort_for(double arcs) {
  // The largest job for each level from the top, so that a job under the last takes about a tenth of a second.
  constexpr std::array<double, 5> largest_job{60, 250, 1000, 3000, 20000};
  return most_effort -
         static_cast<int>(std::lower_bound(largest_job.begin(), largest_job.end(), arcs) - largest_job.begin());
}

}  // namespace arcpost
