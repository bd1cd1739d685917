#include "cam/lower/areas.hpp"

#include <map>
#include <set>
#include <tuple>

#include "base/error.hpp"
#include "engine/curves/sample.hpp"
#include "engine/fit/fit.hpp"
#include "engine/geometry/box_index.hpp"
#include "engine/geometry/disjoint_sets.hpp"

namespace arcpost {

namespace {

/// Paths that agree in this make one area, so that one inside another is an island.
auto likeness_of(const CutSettings& cut) {
  const Filling* fill = std::get_if<Filling>(&cut.how);
  const Pocketing* pocket = std::get_if<Pocketing>(&cut.how);
  return std::tuple(cut.turn, cut.how.index(), cut.tool.id, cut.depths.bottom(),
                    pocket != nullptr ? pocket->previous_radius : 0,
                    fill != nullptr ? std::array{cut.speeds.speed, cut.speeds.feed, fill->angle, fill->stepover}
                                    : std::array<double, 4>{});
}

/// The paths of an area, by the operation that each belongs with: that of the rim round it.
std::map<OperationId, std::vector<std::uint32_t>> by_rim(const Area& area, const std::vector<std::uint32_t>& members,
                                                         const Job& job) {
  const auto height_of = [&](std::uint32_t path) { return job.by_path[path]->depths.safe_z; };
  DisjointSets pockets(job.by_path.size());
  std::set<std::uint32_t> rims;
  std::set<std::uint32_t> walls;
  std::vector<Box> boxes;
  std::vector<std::uint32_t> owners;
  for (const Region& island : area.region().islands()) {
    owners.push_back(island.loops.front().front().source);
    boxes.push_back(bounds(island.loops.front()));
    for (const Contour& loop : island.loops) {
      for (const FittedSegment& edge : loop) {
        pockets.join(owners.back(), edge.source);
        (&loop == &island.loops.front() ? rims : walls).insert(edge.source);
      }
    }
  }
  // A path that bounds nothing is a twin, or is swallowed, and must stay with what covers it.
  const BoxIndex index(boxes);
  std::vector<std::uint32_t> near;
  for (const std::uint32_t path : members) {
    if (rims.contains(path) || walls.contains(path)) continue;
    index.touching(rough_bounds(job.design.paths[path].pieces), near);
    for (const std::uint32_t island : near) pockets.join(path, owners[island]);
  }
  // Where rims overlap, the one that travels highest is the safe one to go by.
  std::map<std::uint32_t, std::uint32_t> leaders;
  for (const std::uint32_t rim : rims) {
    std::uint32_t& leader = leaders.try_emplace(pockets.find(rim), rim).first->second;
    if (height_of(rim) > height_of(leader)) leader = rim;
  }
  std::map<OperationId, std::vector<std::uint32_t>> groups;
  for (const std::uint32_t path : members)
    groups[job.by_path[leaders.try_emplace(pockets.find(path), path).first->second]->operation].push_back(path);
  return groups;
}

/// One pocket is cut in one way. Its other paths keep only their own tolerance and their own relief.
void cut_alike(OperationId operation, const std::vector<std::uint32_t>& members, Job& job) {
  const Operation& leader = job.operations[operation];
  const CutSettings& common = *leader.settings;
  std::map<OperationId, std::shared_ptr<const CutSettings>> adapted;
  for (const std::uint32_t path : members) {
    const CutSettings& own = *job.by_path[path];
    if (own.operation == operation) continue;
    std::shared_ptr<const CutSettings>& settings = adapted[own.operation];
    if (!settings) {
      std::string_view clash = clashing_setting(common, own);
      if (common.wall().stock != own.wall().stock) clash = "stock_to_leave";
      if (common.depths.safe_z < own.depths.safe_z) clash = "safe_z";
      if (!clash.empty())
        job.design.notes.warn(NoteKind::setting,
                              fmt::format("pockets or fills of one tool and depth that overlap or nest are cut alike, "
                                          "so {} takes the `{}` of the one round it",
                                          job.design.paths[path].title(), clash));
      CutSettings alike = common;
      alike.fit.tolerance = own.fit.tolerance;
      if (Pocketing* pocket = std::get_if<Pocketing>(&alike.how)) pocket->wall.relief = own.wall().relief;
      settings = std::make_shared<const CutSettings>(std::move(alike));
    }
    job.by_path[path] = settings;
  }
}

/// An area takes its settings from its first path, which must have the finest tolerance.
Area area_of(std::vector<std::uint32_t> members, const Job& job, const std::vector<PathRule>& rules) {
  std::iter_swap(members.begin(),
                 std::ranges::min_element(members, {}, [&](std::uint32_t path) { return rules[path].tolerance; }));
  return find_area(job.design.paths, members, rules);
}

/// A `previous_diameter` stands for another program's cutter, unless this job has a larger one there.
void find_previous_cutters(Job& job) {
  const auto is_a_rest = [&](const Area& area) {
    const Pocketing* pocket = std::get_if<Pocketing>(&job.by_path[area.path]->how);
    return pocket != nullptr && pocket->previous_radius > 0;
  };
  if (std::ranges::none_of(job.areas, is_a_rest)) return;
  std::vector<Box> boxes;
  boxes.reserve(job.areas.size());
  for (const Area& area : job.areas) boxes.push_back(bounds(edges_of(area.region().loops)));
  for (std::size_t rest = 0; rest < boxes.size(); ++rest) {
    std::shared_ptr<const CutSettings>& settings = job.by_path[job.areas[rest].path];
    for (std::size_t other = 0; other < boxes.size() && is_a_rest(job.areas[rest]); ++other) {
      const CutSettings& larger = *job.by_path[job.areas[other].path];
      if (!larger.is<Pocketing>() || larger.radius <= settings->radius || !boxes[other].touches(boxes[rest])) continue;
      CutSettings changed = *settings;
      std::get<Pocketing>(changed.how).previous_is_in_job = true;
      settings = std::make_shared<const CutSettings>(std::move(changed));
      break;
    }
  }
}

}  // namespace

void lower_areas(Job& job, const Limits& limits) {
  const std::vector<Path>& paths = job.design.paths;
  std::map<decltype(likeness_of({})), std::size_t> known;
  std::vector<std::vector<std::uint32_t>> groups;
  std::vector<PathRule> rules;
  double size = 0;
  for (std::uint32_t i = 0; i < paths.size(); ++i) {
    const CutSettings& cut = *job.by_path[i];
    rules.push_back({Side::on, cut.fit.tolerance});
    if (!cut.is_an_area() || !paths[i].closed) continue;
    size += estimate_arcs(paths[i].pieces, cut.fit.tolerance);
    const auto [group, is_new] = known.try_emplace(likeness_of(cut), groups.size());
    (is_new ? groups.emplace_back() : groups[group->second]).push_back(i);
  }
  limits.check(Limit::blocks, size);
  for (const std::vector<std::uint32_t>& members : groups) {
    Area whole = area_of(members, job, rules);
    if (std::ranges::all_of(members,
                            [&](std::uint32_t path) { return job.by_path[path] == job.by_path[members.front()]; })) {
      job.areas.push_back(std::move(whole));
      continue;
    }
    for (const auto& [operation, own] : by_rim(whole, members, job)) {
      cut_alike(operation, own, job);
      job.areas.push_back(area_of(own, job, rules));
    }
  }
  find_previous_cutters(job);
}

}  // namespace arcpost
