#include "cam/plan/profile/beside.hpp"

#include "base/budget.hpp"
#include "base/error.hpp"
#include "cam/plan/drill/drill.hpp"
#include "cam/plan/profile/bays.hpp"
#include "cam/plan/steps/relief.hpp"
#include "cam/plan/steps/unreached.hpp"
#include "engine/geometry/disjoint_sets.hpp"
#include "engine/geometry/parallel.hpp"

namespace arcpost {
namespace {

/// In tolerances: a wall that steps back by less is a flaw of the drawing, as at many joints.
constexpr double longest_flaw = 2;

struct LaneTraces {
  std::vector<Trace> traces{};
  std::vector<Unreached> unreached{};
};

class LaneTracer {
 public:
  LaneTracer(const ProfileInput& input, const Fences& fences) : input_(input), fences_(fences) {
    const bool needs_walls = std::any_of(input.settings.begin(), input.settings.end(), [](const auto& settings) {
      return settings->profile.leads.any() || settings->profile.compensation == Compensation::control;
    });
    if (!needs_walls &&
        std::none_of(fences.lanes.begin(), fences.lanes.end(), [&](const Lane& lane) { return has_neighbours(lane); }))
      return;
    std::vector<Segment> edges;
    for (std::uint32_t i = 0; i < fences.all.size(); ++i) {
      edges.insert(edges.end(), fences.all[i].loop.begin(), fences.all[i].loop.end());
      fence_of_.resize(edges.size(), i);
    }
    if (!edges.empty()) edges_.emplace(std::move(edges));
  }

  [[nodiscard]] LaneTraces trace(const Lane& lane) const {
    const std::optional<Round> hole = round_hole(lane);
    if (const std::uint32_t path = lane.orders.begin()->second.path;
        hole && std::abs(hole->radius - input_.settings[path]->radius) <= lane.finest_tolerance / 2 &&
        lane.distance == input_.settings[path]->distance(true))
      return {.traces = {drilled_hole(hole->centre, path, input_)}};
    const double snap = share::offset_snap * std::min(lane.finest_tolerance, std::abs(lane.distance));
    const Region room = room_for(lane);
    const std::vector<Contour> offsets = room.offset(-lane.distance, snap).loops;
    const std::vector<InsideCorner> corners = corners_to_relieve(lane, room);
    LaneTraces result{.unreached = find_unreached(lane, fences_, offsets)};
    // A relief takes away what is left in its corner.
    std::erase_if(result.unreached, [&](const Unreached& place) {
      return std::ranges::any_of(corners, [&](const InsideCorner& corner) { return corner.at == place.at; });
    });
    // What a roughing pass cannot reach, the finishing pass may.
    if (!lane.is_finishing)
      std::erase_if(result.unreached,
                    [&](const Unreached& place) { return input_.settings[place.path]->profile.finish_pass; });
    for (const Contour& loop : offsets) {
      for (Contour& stretch : ordered_stretches(lane, loop))
        result.traces.push_back(trace_of(lane, loop, std::move(stretch), corners));
    }
    if (hole && result.traces.size() == 1) bore(result.traces.front(), *hole);
    return result;
  }

  std::optional<SegmentSet> take_edges() { return std::move(edges_); }

 private:
  [[nodiscard]] bool has_neighbours(const Lane& lane) const {
    return fences_.has_open_paths || lane.fences.size() < input_.parts.wastes[lane.waste].loops.size();
  }

  /// The lane's waste, if that is a circle that a spindle could drill or bore.
  [[nodiscard]] std::optional<Round> round_hole(const Lane& lane) const {
    if (lane.waste == no_waste || lane.orders.size() != 1 || !input_.is_milled) return std::nullopt;
    const Waste& waste = input_.parts.wastes[lane.waste];
    const std::uint32_t path = lane.orders.begin()->first;
    const CutSettings& settings = *input_.settings[lane.orders.begin()->second.path];
    // Up to this, a plunge would take nearly all of it, with no room for the chips.
    constexpr double widest = 1.5;
    if (waste.is_unbounded || waste.loops.size() != 1 || waste.loops.front().size() != 1 ||
        settings.depths.bottom() == 0 ||
        bounds(fences_.all[lane.fences.front()].loop).size().x > 2 * widest * lane.distance)
      return std::nullopt;
    return as_circle(input_.design.paths[path], lane.finest_tolerance / 3);
  }

  static void bore(Trace& trace, const Round& hole) {
    if (!trace.settings->depths.entry_is_assumed || trace.is_compensated() || trace.is_finishing ||
        (trace.wants_tabs && trace.settings->profile.tabs.any()))
      return;
    constexpr double usual_angle = radians(5);
    constexpr double least_pitch = 0.25;  // mm: round a tiny circle, less would only rub
    CutSettings settings = *trace.settings;
    settings.depths.entry = Entry::helix;
    settings.depths.ramp_slope = std::max(std::tan(usual_angle), least_pitch / (2 * pi * (hole.radius - trace.offset)));
    settings.profile.leads = {};
    trace.settings = std::make_shared<const CutSettings>(std::move(settings));
  }

  [[nodiscard]] std::vector<InsideCorner> corners_to_relieve(const Lane& lane, const Region& room) const {
    std::vector<InsideCorner> corners;
    if (lane.distance <= 0 || std::ranges::all_of(lane.orders, [&](const auto& order) {
          return input_.settings[order.second.path]->profile.relief == Relief::none;
        }))
      return corners;
    const SegmentSet walls(edges_of(room.loops));
    for (const std::uint32_t fence : lane.fences) {
      std::ranges::copy_if(inside_corners(fences_.all[fence].loop, lane.distance, walls), std::back_inserter(corners),
                           [&](const InsideCorner& corner) { return lane.orders.contains(corner.source); });
    }
    return corners;
  }

  /// The lane's fences, and those near enough to be in the tool's way.
  [[nodiscard]] Region room_for(const Lane& lane) const {
    std::vector<std::uint32_t> near = lane.fences;
    for (std::size_t i = 0; i < lane.fences.size() && edges_ && has_neighbours(lane); ++i) {
      for (const Segment& edge : fences_.all[lane.fences[i]].loop)
        edges_->each_near(edge, 2 * std::abs(lane.distance),
                          [&](std::uint32_t other) { near.push_back(fence_of_[other]); });
    }
    std::sort(near.begin(), near.end());
    near.erase(std::unique(near.begin(), near.end()), near.end());
    // Where offsets coincide, the earlier is kept.
    std::stable_partition(near.begin(), near.end(), [&](std::uint32_t fence) {
      return std::binary_search(lane.fences.begin(), lane.fences.end(), fence);
    });
    Region room{.is_unbounded = true};
    for (const std::uint32_t number : near) {
      const Fence& fence = fences_.all[number];
      if (fence.waste != lane.waste && fence.waste != no_waste && lane.waste != no_waste) continue;
      room.loops.push_back(fence.loop);
      if (fence.waste == lane.waste && fence.is_rim) room.is_unbounded = false;
      if (fence.waste == no_waste || lane.waste != no_waste) continue;
      // An open path may lie on either side of a wall.
      room.loops.push_back(fence.loop);
      reverse(room.loops.back());
    }
    return room;
  }

  /// The loop, or those stretches of it that are this lane's to cut. Each edge gets the path that it is cut for.
  [[nodiscard]] static std::vector<Contour> ordered_stretches(const Lane& lane, Contour loop) {
    const auto is_ordered = [&](const FittedSegment& edge) { return lane.orders.contains(edge.source); };
    const auto first_other = std::find_if_not(loop.begin(), loop.end(), is_ordered);
    if (first_other == loop.end()) return {std::move(loop)};
    std::rotate(loop.begin(), std::find_if(first_other, loop.end(), is_ordered), loop.end());
    std::vector<Contour> stretches;
    for (auto from = std::find_if(loop.begin(), loop.end(), is_ordered), last = from; from != loop.end();) {
      const auto to = std::find_if_not(from, loop.end(), is_ordered);
      // Lifting the tool for a flaw in the other side of an open path would be silly.
      const bool goes_on = !stretches.empty() && length(Contour(last, from)) < 2 * longest_flaw * lane.finest_tolerance;
      for (auto edge = last; goes_on && edge != from; ++edge) stretches.back().push_back(from->reshaped(*edge));
      Contour& stretch = goes_on ? stretches.back() : stretches.emplace_back();
      stretch.insert(stretch.end(), from, to);
      last = to;
      from = std::find_if(to, loop.end(), is_ordered);
    }
    // Such a flaw also has corners that jut out on the wrong side.
    const auto is_of_a_flaw = [&](const Segment& edge) {
      return edge.chord() < longest_flaw * lane.finest_tolerance ||
             std::abs(edge.curvature() * lane.distance + 1) < 0.01;
    };
    if (lane.waste == no_waste)
      std::erase_if(stretches,
                    [&](const Contour& stretch) { return std::all_of(stretch.begin(), stretch.end(), is_of_a_flaw); });
    return stretches;
  }

  [[nodiscard]] Trace trace_of(const Lane& lane, const Contour& loop, Contour contour,
                               const std::vector<InsideCorner>& corners) const {
    Trace trace{.contour = std::move(contour),
                .offset = std::max(0.0, lane.distance),
                .waste_side = 1,
                .is_finishing = lane.is_finishing};
    Lane::Order first{no_path, false};
    for (FittedSegment& edge : trace.contour) {
      const Lane::Order order = lane.orders.at(edge.source);
      if (order.path < first.path) first = order;
      if (trace.walls.empty() || trace.walls.back() != order.path) trace.walls.push_back(order.path);
      edge.source = order.path;
    }
    std::sort(trace.walls.begin(), trace.walls.end());
    trace.walls.erase(std::unique(trace.walls.begin(), trace.walls.end()), trace.walls.end());
    trace.path = first.path;
    trace.settings = shared_settings(trace.walls);
    trace.may_move_start = input_.design.paths[trace.path].from_drawing;
    trace.measure(lane.waste == no_waste ? trace.contour : loop);
    if (lane.waste != no_waste) trace.encloses = signed_area(loop) < 0 ? Encloses::part : Encloses::scrap;
    relieve(trace.contour, corners, lane.distance, input_.settings);
    const Profiling& profile = trace.settings->profile;
    // Where parts are welded, the scrap between them is no hole that was asked to be held.
    const bool holds_its_slug = profile.side != Side::automatic && profile.side != Side::outside;
    trace.wants_tabs = trace.encloses != Encloses::scrap || holds_its_slug;
    // With the waste on the left, a clockwise spindle climbs.
    const Direction direction = profile.direction.value_or(
        profile.side == Side::left || profile.side == Side::right ? Direction::drawn : Direction::climb);
    if (direction == Direction::drawn ? first.is_backwards : direction == Direction::conventional) trace.turn_round();
    if (!profile.tabs.any()) keep_start_out_of_bays(trace);
    return trace;
  }

  /// One cut has one feed, one set of passes and one set of tabs. It can travel as high, and lead as wide, as any asks.
  [[nodiscard]] std::shared_ptr<const CutSettings> shared_settings(const std::vector<std::uint32_t>& walls) const {
    const std::shared_ptr<const CutSettings>& first = input_.settings[walls.front()];
    if (std::all_of(walls.begin(), walls.end(), [&](std::uint32_t wall) { return input_.settings[wall] == first; }))
      return first;
    CutSettings all = *first;
    for (const std::uint32_t wall : walls) {
      const CutSettings& own = *input_.settings[wall];
      const std::vector<Path>& paths = input_.design.paths;
      if (const std::string_view setting = clashing_setting(*first, own); !setting.empty()) {
        throw JobError(paths[wall].place,
                       fmt::format("the tool cannot pass between {} and {}, so one cut goes round both, but their `{}` "
                                   "differs; make that the same, or move the paths apart",
                                   paths[walls.front()].title(), paths[wall].title(), setting));
      }
      all.fit.tolerance = std::min(all.fit.tolerance, own.fit.tolerance);
      all.depths.safe_z = std::max(all.depths.safe_z, own.depths.safe_z);
      all.profile.leads = {std::max(all.profile.leads.in, own.profile.leads.in),
                           std::max(all.profile.leads.out, own.profile.leads.out),
                           all.profile.leads.are_assumed && own.profile.leads.are_assumed};
    }
    return std::make_shared<const CutSettings>(std::move(all));
  }

  const ProfileInput& input_;
  const Fences& fences_;
  std::optional<SegmentSet> edges_;
  std::vector<std::uint32_t> fence_of_;  // by edge
};

/// Open paths with a side that meet end to end free what lies between them, as one outline would.
void measure_open_rings(std::vector<Trace>& traces, const Design& design) {
  std::vector<Trace*> open;
  std::vector<Segment> ends;
  double reach = 0;
  for (Trace& trace : traces) {
    const Path& path = design.paths[trace.path];
    if (trace.offset == 0 || path.closed || trace.is_finishing) continue;
    open.push_back(&trace);
    for (const Vec2 end : {path.pieces.front().start(), path.pieces.back().end()}) ends.push_back({end, end});
    reach = std::max(reach, trace.offset);
  }
  DisjointSets groups(open.size());
  std::vector<bool> is_met(ends.size());
  SegmentTree(ends).each_near_pair(reach, [&](std::uint32_t a, std::uint32_t b) {
    is_met[a] = is_met[b] = true;
    groups.join(a / 2, b / 2);
  });
  struct Ring {
    Box extent{};
    double area = 0;
    bool is_closed = true;
  };
  std::vector<Ring> rings(open.size());
  for (std::uint32_t i = 0; i < open.size(); ++i) {
    Ring& ring = rings[groups.find(i)];
    const Contour& contour = open[i]->contour;
    const Vec2 origin = open[groups.find(i)]->contour.front().start;
    ring.extent.add(open[i]->extent);
    ring.area += open[i]->waste_side *
                 (signed_area(contour) + cross(contour.front().start - origin, contour.back().end - origin) / 2);
    ring.is_closed = ring.is_closed && is_met[std::size_t{2} * i] && is_met[std::size_t{2} * i + 1];
  }
  for (std::uint32_t i = 0; i < open.size(); ++i) {
    const Ring& ring = rings[groups.find(i)];
    if (ring.is_closed) std::tie(open[i]->extent, open[i]->area) = std::pair(ring.extent, std::abs(ring.area));
  }
}

}  // namespace

void trace_beside(const ProfileInput& input, Traces& traces, Notes& notes) {
  const Fences fences = fit_fences(input, notes);
  LaneTracer tracer(input, fences);
  std::vector<LaneTraces> results(fences.lanes.size());
  for_each_index(results.size(), [&](std::size_t i) { results[i] = tracer.trace(fences.lanes[i]); });
  traces.walls = tracer.take_edges();

  std::vector<Unreached> unreached;
  std::vector<Note> broken;
  for (LaneTraces& result : results) {
    unreached.insert(unreached.end(), result.unreached.begin(), result.unreached.end());
    for (Trace& trace : result.traces) {
      const Vec2 end = trace.contour.back().end;
      if (trace.encloses != Encloses::unknown && !is_closed(trace.contour))
        broken.push_back({NoteKind::unreached,
                          fmt::format("the cut round {} stops at {}, where a path with another depth, tool or side "
                                      "takes over, so it may not go through all the way round; look at the preview",
                                      input.design.paths[trace.path].title(), point_text(end)),
                          end});
      traces.all.push_back(std::move(trace));
    }
  }
  if (fences.has_open_paths) measure_open_rings(traces.all, input.design);
  for (const Unreached& place : unreached) {
    const Contour& loop = fences.all[place.fence].loop;
    if (place.left == infinity) traces.skipped.insert(traces.skipped.end(), loop.begin(), loop.end());
  }
  warn_of_unreached(std::move(unreached), fences, input.design, notes);
  notes.warn_each(broken);
}

}  // namespace arcpost
