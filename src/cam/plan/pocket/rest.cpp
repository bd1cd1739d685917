#include "cam/plan/pocket/rest.hpp"

namespace arcpost {

Rest find_rest(const Region& reach, std::vector<Cleared> earlier, const CutSettings& settings) {
  const Depths& depths = settings.depths;
  if (earlier.empty() || depths.step == 0) return {{{depths.top, depths.levels}}};
  const double tolerance = settings.fit.tolerance;
  const double snap = share::offset_snap * std::min(tolerance, settings.radius);
  // Going up from the bottom, each floor that is passed takes its area off what is left.
  std::ranges::sort(earlier, {}, &Cleared::z);
  Rest rest;
  Region left = reach;
  auto next = earlier.begin();
  for (double bottom = depths.bottom(); bottom < 0;) {
    const auto first = next;
    for (; next != earlier.end() && next->z <= bottom + tolerance && !left.empty(); ++next)
      left = left.without(*next->region, snap);
    if (left.empty()) {
      rest.cleared_to = bottom;
      break;
    }
    const double top = next != earlier.end() ? next->z : 0;
    // An island of cleared floor that is narrower than the tool saves no move.
    const bool is_whole =
        first == next || reach.without(left.offset(2 * settings.radius + tolerance, snap), snap).empty();
    if (is_whole && !rest.layers.empty() && !rest.layers.back().left) {
      rest.layers.back().top = top;
    } else {
      rest.layers.push_back({top, {bottom}, is_whole ? std::nullopt : std::optional(left)});
    }
    bottom = top;
  }
  std::erase_if(rest.layers, [&](const Layer& layer) { return layer.levels.back() >= depths.top - same_point; });
  for (Layer& layer : rest.layers) {
    layer.top = std::min(layer.top, depths.top);
    layer.levels = levels_between(layer.top, layer.levels.back(), depths.step);
  }
  std::ranges::reverse(rest.layers);
  return rest;
}

}  // namespace arcpost
