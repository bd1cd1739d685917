#include "model/toolpath/hole.hpp"

#include <algorithm>
#include <cmath>

namespace arcpost {

std::vector<HoleStroke> strokes_of(const Hole& hole) {
  const Hole::Pecks& pecks = hole.pecks;
  const double down = hole.bottom <= hole.approach ? -1 : 1;
  const double depth = down * (hole.bottom - hole.top);
  constexpr double rounding = 1e-9;  // mm: the last peck may end just on the bottom
  std::vector<HoleStroke> strokes;
  double reached = pecks.first;
  for (int peck = 0; pecks.first > 0 && reached < depth - rounding; ++peck) {
    if (strokes.size() > most_strokes) return {};
    const double height = hole.top + down * reached;
    const bool comes_out = (peck + 1) % (pecks.breaks + 1) == 0;
    const double back = std::min(comes_out ? pecks.gap : pecks.back_off, down * (height - hole.approach));
    strokes.push_back({height, hole.feed});
    if (comes_out) strokes.push_back({hole.approach});
    strokes.push_back({height - down * back});
    const double next = std::max(pecks.least, pecks.depth - peck * pecks.decrement);
    reached += next > 0 ? next : std::max(pecks.decrement, pecks.first);
  }
  strokes.push_back({hole.bottom, hole.feed, hole.dwell});
  const bool feeds_out = hole.exit == Hole::Exit::feed || hole.exit == Hole::Exit::tap;
  if (feeds_out) strokes.push_back({hole.approach, hole.exit_feed > 0 ? hole.exit_feed : hole.feed});
  if (!feeds_out || hole.clear != hole.approach) strokes.push_back({hole.clear});
  return strokes;
}

}  // namespace arcpost
