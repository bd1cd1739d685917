#include "cam/plan/pocket/rings.hpp"

#include <functional>

#include "base/budget.hpp"

namespace arcpost {
namespace {

/// Where a ring's reach inwards ends short of the next one's outwards, the loops round what is left. Nothing there is
/// over a radius from them, as the stepover is under a diameter.
std::vector<Contour> leftovers(const Region& ring, const Region& next, const RingSizes& sizes, double snap) {
  const double reach = sizes.radius - std::min(sizes.tolerance, sizes.radius / 20);
  if (sizes.stepover <= reach) return {};
  const Region unswept = ring.shrunk(reach, snap);
  return next.empty() || unswept.empty() ? unswept.loops : unswept.without(next.offset(reach, snap), snap).loops;
}

/// An entry of its own would take longer than the ring.
void make_spurs_of_tiny_rings(std::vector<RingSet>& rings, double radius) {
  for (RingSet& ring : rings) {
    const auto is_tiny = [&](std::size_t i) {
      constexpr double longest = 12;  // radii
      return rings[i].inner.empty() && rings[i].spurs.empty() && rings[i].loops.size() == 1 &&
             length(rings[i].loops.front()) < longest * radius;
    };
    const auto tiny = std::stable_partition(ring.inner.begin(), ring.inner.end(), std::not_fn(is_tiny));
    const auto first = ring.inner.empty() || tiny != ring.inner.begin() ? tiny : tiny + 1;
    for (auto i = first; i != ring.inner.end(); ++i) ring.spurs.push_back(rings[*i].loops.front());
    ring.inner.erase(first, ring.inner.end());
  }
}

}  // namespace

std::vector<RingSet> find_rings(Region room, const RingSizes& sizes, const Limits& limits) {
  const double snap = share::offset_snap * std::min(sizes.tolerance, sizes.stepover);
  std::vector<RingSet> rings{{std::move(room.loops)}};
  double edges = 0;
  for (std::size_t i = 0; i < rings.size(); ++i) {
    const Region ring{rings[i].loops};
    const Region next = ring.shrunk(sizes.stepover, snap);
    rings[i].spurs = leftovers(ring, next, sizes, snap);
    for (Region& island : next.islands()) {
      for (const Contour& loop : island.loops) edges += static_cast<double>(loop.size());
      rings[i].inner.push_back(rings.size());
      rings.push_back({std::move(island.loops), rings[i].depth + 1});
    }
    limits.check(Limit::blocks, edges);
  }
  make_spurs_of_tiny_rings(rings, sizes.radius);
  return rings;
}

}  // namespace arcpost
