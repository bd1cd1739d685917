#include "model/parts/areas.hpp"

namespace arcpost {

Region Area::region() const {
  Region rest{.is_unbounded = true};
  for (const Waste& waste : parts.wastes) {
    for (const std::vector<Wall>& loop : waste.loops) rest.loops.push_back(edges_of(loop));
  }
  return rest.complement();
}

Area find_area(const std::vector<Path>& paths, const std::vector<std::uint32_t>& members,
               const std::vector<PathRule>& rules) {
  std::vector<PathRule> own(rules.size());
  for (const std::uint32_t member : members) own[member] = {Side::automatic, rules[member].tolerance};
  return {members.front(), find_parts(paths, own)};
}

}  // namespace arcpost
