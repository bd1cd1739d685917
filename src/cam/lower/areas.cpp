#include "cam/lower/areas.hpp"

#include <map>
#include <tuple>

#include "base/error.hpp"
#include "engine/fit/fit.hpp"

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
    std::vector<std::uint32_t>& members = is_new ? groups.emplace_back() : groups[group->second];
    members.push_back(i);
    const CutSettings& first = *job.by_path[members.front()];
    const std::string_view clash =
        first.wall().stock != cut.wall().stock ? "stock_to_leave" : clashing_setting(first, cut);
    if (!clash.empty())
      job.design.notes.warn(NoteKind::setting,
                            fmt::format("pockets or fills of one tool and depth are cut alike, with the `{}` of {}",
                                        clash, paths[members.front()].title()));
    // The area takes its settings from the first, which must have the finest tolerance.
    if (cut.fit.tolerance < first.fit.tolerance) std::swap(members.front(), members.back());
  }
  limits.check(Limit::blocks, size);
  for (const std::vector<std::uint32_t>& members : groups) job.areas.push_back(find_area(paths, members, rules));
}

}  // namespace arcpost
