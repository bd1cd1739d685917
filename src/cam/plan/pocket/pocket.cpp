#include "cam/plan/pocket/pocket.hpp"

#include <utility>

#include "cam/plan/pocket/pocket_levels.hpp"
#include "cam/plan/steps/leads.hpp"
#include "cam/plan/steps/passes.hpp"
#include "cam/plan/steps/plan_input.hpp"
#include "cam/plan/steps/relief.hpp"
#include "cam/plan/steps/unreached.hpp"
#include "engine/geometry/parallel.hpp"
#include "model/design/round.hpp"

namespace arcpost {
namespace {

std::optional<Round> as_one_circle(const Region& room, double accuracy) {
  if (room.loops.size() != 1) return std::nullopt;
  Path path{.closed = true};
  for (const Segment& edge : room.loops.front()) path.pieces.push_back({edge});
  return as_circle(path, accuracy);
}

/// Half circles that grow from a small circle to the wall's, and end with a lap of that. `sense` is 1 for
/// anticlockwise.
Lap spiral(const Round& round, const FittedSegment& like, const RingSizes& sizes, double sense) {
  const double first = round.radius <= sizes.radius * helix_share * 1.25 ? round.radius : sizes.radius * helix_share;
  const double halves = std::ceil(2 * (round.radius - first) / sizes.stepover);
  Lap lap;
  double side = 1;
  Vec2 at = round.centre + Vec2{first, 0};
  const auto turn_to = [&](double radius) {
    side = -side;
    const Vec2 to = round.centre + Vec2{side * radius, 0};
    lap.way.push_back(like.reshaped({std::exchange(at, to), to, sense}));
  };
  for (int half = 0; half < 2; ++half) turn_to(first);
  lap.ramp = lap.way;
  // So tight a spiral covers the floor of the helix by itself.
  constexpr double tight = 0.801;
  if (halves >= 2 && sizes.stepover <= tight * sizes.radius) lap.way.clear();
  for (int half = 1; half <= halves; ++half) turn_to(first + (round.radius - first) * half / halves);
  for (int half = 0; half < 2 && halves > 0; ++half) turn_to(round.radius);
  return lap;
}

class Pocket {
 public:
  Pocket(const Area& area, const PlanInput& input)
      : path_(area.path),
        input_(input),
        limits_(input.limits),
        settings_(*input.settings[area.path]),
        tolerance_(settings_.fit.tolerance),
        snap_(share::offset_snap * std::min(tolerance_, settings_.radius)),
        last_distance_(settings_.last_distance()),
        area_(fitted(area)) {
    walls_.walls.emplace(edges_of(area_.loops));
  }

  void run(Chains& chains, Notes& notes) const {
    const Region room = area_.shrunk(last_distance_, snap_);
    if (!is_followed()) warn_of_what_is_left(room, chains, notes);
    const std::vector<Region> islands = room.islands();
    std::vector<ChainCuts> results(islands.size());
    const std::optional<Region> rest = left_by_the_previous();
    for_each_index(islands.size(), [&](std::size_t i) { results[i] = clear(islands[i], rest); });
    std::vector<Note> warnings;
    for (std::size_t i = 0; i < islands.size(); ++i) {
      warnings.insert(warnings.end(), results[i].warnings.begin(), results[i].warnings.end());
      if (results[i].cuts.empty()) continue;
      Chain& chain = chains.all.emplace_back(ready_made(std::move(results[i].cuts), input_.settings[path_], path_,
                                                        bounds(islands[i].loops.front()).grown(settings_.radius)));
      // With an area, however small, it waits for the pockets of larger cutters.
      if (rest) chain.area = same_point / settings_.as<Pocketing>().previous_radius;
    }
    notes.warn_each(warnings);
  }

 private:
  [[nodiscard]] Region fitted(const Area& area) const {
    std::vector<const std::vector<Wall>*> loops;
    for (const Waste& waste : area.parts.wastes) {
      for (const std::vector<Wall>& loop : waste.loops) loops.push_back(&loop);
    }
    Region rest{std::vector<Contour>(loops.size()), true};
    for_each_index(loops.size(), [&](std::size_t i) {
      for (Wall wall : *loops[i]) {
        wall.cut_for.push_back(path_);  // which has the area's finest tolerance
        const Contour edges = input_.fitter.fit(wall);
        rest.loops[i].insert(rest.loops[i].end(), edges.begin(), edges.end());
      }
    });
    return rest.complement();
  }

  /// Whether a smaller cutter is to clear what this one leaves.
  [[nodiscard]] bool is_followed() const {
    return std::ranges::any_of(input_.settings, [&](const std::shared_ptr<const CutSettings>& other) {
      return other->is<Pocketing>() && std::abs(other->as<Pocketing>().previous_radius - settings_.radius) < same_point;
    });
  }

  void warn_of_what_is_left(const Region& room, Chains& chains, Notes& notes) const {
    Boundaries boundaries;
    OffsetGroup group{.distance = last_distance_, .finest_tolerance = tolerance_, .coarsest_tolerance = tolerance_};
    for (const Contour& loop : area_.loops) {
      group.boundaries.push_back(static_cast<std::uint32_t>(boundaries.all.size()));
      boundaries.all.push_back({loop, 0, signed_area(loop) > 0});
      for (const FittedSegment& edge : loop) group.orders[edge.source] = {edge.source, false};
    }
    const std::vector<Unreached> unreached = find_unreached(group, boundaries, room.loops);
    for (const Unreached& place : unreached) {
      const Contour& loop = boundaries.all[place.boundary].loop;
      if (place.left == infinity) chains.skipped.insert(chains.skipped.end(), loop.begin(), loop.end());
    }
    warn_of_unreached(unreached, boundaries, input_.design, notes);
  }

  /// Where the tool's centre must be to touch what the larger cutter left.
  [[nodiscard]] std::optional<Region> left_by_the_previous() const {
    const double previous = settings_.as<Pocketing>().previous_radius;
    if (previous == 0) return std::nullopt;
    const double stock = settings_.distance(false) - settings_.radius;
    // Taken a little wider, so that no hair is left along the walls that it did cut.
    const Region cleared = area_.shrunk(previous + stock, snap_).offset(previous + tolerance_ / 4, snap_);
    return area_.offset(-stock, snap_).without(cleared, snap_).offset(settings_.radius + tolerance_, snap_);
  }

  [[nodiscard]] ChainCuts clear(const Region& island, const std::optional<Region>& rest) const {
    const WallCut& wall = settings_.wall();
    Region room = wall.finish_pass ? island.offset(-wall.stock, snap_) : island;
    if (rest && !room.empty()) room = room.within(*rest, snap_);
    const std::string& label = input_.design.paths[island.loops.front().front().source].name;
    ChainCuts result;
    for (Region& part : room.islands())
      cut_levels(laps_in(std::move(part), rest.has_value()), label, settings_, limits_, result);
    if (wall.finish_pass) finish(island, rest ? std::nullopt : std::optional(room), result);
    return result;
  }

  [[nodiscard]] std::vector<Lap> laps_in(Region room, bool is_a_rest) const {
    // At a whole diameter, rounding would leave hairs between the rings.
    const double widest = 2 * settings_.radius - 3 * std::min(tolerance_, settings_.radius / 20);
    const RingSizes sizes{settings_.radius, std::min(settings_.as<Pocketing>().stepover, widest), tolerance_};
    const bool climbs = settings_.wall().direction != Direction::conventional;
    if (const std::optional<Round> round =
            is_a_rest ? std::nullopt : as_one_circle(room, share::offset_snap * tolerance_)) {
      limits_.check(Limit::blocks, 2 * round->radius / sizes.stepover);
      return {spiral(*round, room.loops.front().front(), sizes, climbs ? 1 : -1)};
    }
    const double distance = settings_.distance(false);
    std::vector<RingSet> rings = find_rings(std::move(room), sizes, limits_);
    for (Contour& loop : rings.front().loops) relieve(loop, corners_at(distance), distance, input_.settings);
    for (RingSet& ring : rings) {
      for (std::vector<Contour>* loops : {&ring.loops, &ring.spurs}) {
        if (!climbs) std::ranges::for_each(*loops, [](Contour& loop) { reverse(loop); });
      }
    }
    return tour_rings(rings, sizes, {*walls_.walls, distance});
  }

  [[nodiscard]] std::vector<InsideCorner> corners_at(double distance) const {
    std::vector<InsideCorner> corners;
    const auto is_relieved = [&](const FittedSegment& edge) {
      return input_.settings[edge.source]->wall().relief != Relief::none;
    };
    for (const Contour& loop : area_.loops) {
      if (std::ranges::any_of(loop, is_relieved))
        std::ranges::copy(inside_corners(loop, distance, *walls_.walls), std::back_inserter(corners));
    }
    return corners;
  }

  /// `roughed` is where the tool's centre has been; nothing if a larger cutter has been there too.
  void finish(const Region& island, const std::optional<Region>& roughed, ChainCuts& result) const {
    const SegmentSet edges(roughed ? edges_of(roughed->loops) : std::vector<Segment>());
    const PassContext context{input_.design,    input_.settings, walls_, true, input_.job.profile.limits.feed,
                              input_.last_digit};
    for (const Contour& loop : island.loops) {
      Chain chain{.contour = loop,
                  .settings = input_.settings[path_],
                  .path = loop.front().source,
                  .offset = last_distance_,
                  .waste_side = 1,
                  .is_finishing = true,
                  .may_move_start = true};
      const double reach = chain.roughing_reach();
      chain.is_roughed = roughed && !roughed->empty() && std::ranges::all_of(loop, [&](const Segment& edge) {
                           return edges.farthest(edge, reach / 10, reach) <= reach;
                         });
      relieve(chain.contour, corners_at(last_distance_), last_distance_, input_.settings);
      if (settings_.wall().direction == Direction::conventional) chain.turn_round();
      make_room_for_leads(chain);
      ChainCuts made = cut_chain(chain, context);
      std::ranges::move(made.cuts, std::back_inserter(result.cuts));
      std::ranges::move(made.warnings, std::back_inserter(result.warnings));
    }
  }

  std::uint32_t path_;
  const PlanInput& input_;

  const Limits& limits_;
  const CutSettings& settings_;
  double tolerance_;
  double snap_;
  /// From the wall to the tool's centre, in the last pass.
  double last_distance_;
  Region area_;
  Chains walls_;
};

}  // namespace

void Pocketing::plan(const PlanInput& input, Chains& chains, Notes& notes) {
  for (const Area& area : input.job.areas) {
    if (input.settings[area.path]->is<Pocketing>() && !area.parts.wastes.empty())
      Pocket(area, input).run(chains, notes);
  }
}

}  // namespace arcpost
