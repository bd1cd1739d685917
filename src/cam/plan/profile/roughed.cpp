#include "cam/plan/profile/roughed.hpp"

#include <map>

#include "engine/geometry/box_index.hpp"

namespace arcpost {

namespace {

bool stays_within(const Contour& contour, const SegmentSet& set, double reach, double accuracy) {
  return std::ranges::all_of(contour,
                             [&](const Segment& segment) { return set.farthest(segment, accuracy, reach) <= reach; });
}

/// A slot too narrow to leave stock in gets no roughing, so its finishing pass must step down by itself.
void find_own_roughing(std::vector<Chain>& chains) {
  std::vector<Segment> roughed;
  std::vector<const Chain*> owners;
  for (const Chain& chain : chains) {
    if (chain.has_own_finishing()) roughed.insert(roughed.end(), chain.contour.begin(), chain.contour.end());
    owners.resize(roughed.size(), &chain);
  }
  if (roughed.empty()) return;
  const SegmentSet set(std::move(roughed));
  for (Chain& chain : chains) {
    const double reach = chain.roughing_reach();
    // Thicker stock than the tool's radius is nearly a slot of its own.
    if (chain.is_finishing && chain.settings->wall().stock <= chain.settings->radius &&
        stays_within(chain.contour, set, reach, reach / 10))
      chain.roughed_to = owners[set.nearest(chain.contour.front().midpoint()).index]->bottom();
  }
}

/// `roughing` are the chains of one earlier operation along the chain's walls.
void follow_on(Chain& chain, const std::vector<const Chain*>& roughing) {
  const CutSettings& own = *chain.settings;
  const Chain& first = *roughing.front();
  if (!has_flat_end(first.settings->tool.kind)) return;
  std::vector<Segment> edges;
  double floor = -infinity;
  double above_tabs = -infinity;
  for (const Chain* rough : roughing) {
    edges.insert(edges.end(), rough->contour.begin(), rough->contour.end());
    floor = std::max(floor, rough->bottom());
    if (!rough->tabs.empty()) above_tabs = std::max(above_tabs, rough->settings->tabs().top);
  }
  const SegmentSet set(std::move(edges));
  const double radius = first.settings->radius;
  const double tolerance = own.fit.tolerance;
  // With its centre in the earlier slot, and its far side too, the cutter takes under half its width.
  if (!own.depths.has_own_step && !chain.is_finishing &&
      chain.offset + own.radius <= first.offset + radius + tolerance &&
      stays_within(chain.contour, set, radius, radius / 20))
    chain.roughed_to = std::min(chain.roughed_to.value_or(0), floor);
  const bool keeps_to_its_line = !own.wall().leads.any() && !chain.is_compensated();
  if (keeps_to_its_line && radius >= own.radius && first.settings->depths.top == 0 &&
      stays_within(chain.contour, set, radius - own.radius + tolerance / 4, tolerance / 8))
    chain.cleared_to = std::min(chain.cleared_to, std::max({floor, above_tabs, chain.bottom()}));
}

}  // namespace

void leave_skins(std::vector<Chain>& chains) {
  const auto may_need_one = [](const Chain& chain) {
    return chain.is_roughing() && chain.settings->wall().skin_z && chain.tabs.empty();
  };
  if (std::ranges::none_of(chains, may_need_one)) return;
  std::vector<Box> boxes;
  boxes.reserve(chains.size());
  for (const Chain& chain : chains) boxes.push_back(chain.extent);
  const BoxIndex index(boxes);
  std::vector<std::uint32_t> near;
  for (Chain& chain : chains) {
    if (!may_need_one(chain)) continue;
    chain.leaves_skin = chain.encloses == Encloses::part;
    // A hole's own finishing pass follows at once, and so after the work on its slug. Another operation's may not.
    if (chain.encloses != Encloses::scrap || !chain.settings->wall().finisher) continue;
    index.touching(chain.extent, near);
    chain.leaves_skin = std::ranges::any_of(near, [&](std::uint32_t other) {
      return chains[other].walls != chain.walls && chain.extent.contains(boxes[other]);
    });
  }
}

void find_roughed(std::vector<Chain>& chains, const Job& job) {
  find_own_roughing(chains);
  if (job.roughers.empty()) return;
  std::vector<std::vector<const Chain*>> by_wall(job.by_path.size());
  for (const Chain& chain : chains) {
    for (const std::uint32_t wall : chain.walls) {
      if (!chain.has_own_finishing()) by_wall[wall].push_back(&chain);
    }
  }
  const bool reorders = job.reorders();
  for (Chain& chain : chains) {
    std::map<OperationId, std::vector<const Chain*>> earlier;
    for (const std::uint32_t wall : chain.walls) {
      for (const std::uint32_t rough : job.roughers[wall]) {
        for (const Chain* other : by_wall[rough]) {
          if (may_come_before(*other, chain, reorders) &&
              std::ranges::count(earlier[other->settings->operation], other) == 0)
            earlier[other->settings->operation].push_back(other);
        }
      }
    }
    for (const auto& entry : earlier) follow_on(chain, entry.second);
  }
}

}  // namespace arcpost
