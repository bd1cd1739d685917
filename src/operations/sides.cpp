#include "operations/sides.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"
#include "operations/offset.hpp"

namespace arcpost {
namespace {

class TraceFinder {
 public:
  TraceFinder(const Design& design, const PathSettings& settings, Notes& notes)
      : paths_(design.paths), settings_(settings), notes_(notes) {}

  Traces find(std::vector<Contour> contours) {
    std::vector<Wall> walls(contours.size());
    for (std::size_t i = 0; i < contours.size(); ++i) {
      const Side side = settings_[i]->side;
      if (!paths_[i].closed && (side == Side::outside || side == Side::inside)) {
        throw JobError(
            paths_[i].place,
            fmt::format(
                "{} is open, so it has no inside or outside; close it (--join), or use the side auto, left or right",
                paths_[i].title()));
      }
      if (is_offset(paths_[i], *settings_[i])) walls[i].contour = std::exchange(contours[i], {});
    }
    add_on_the_line(contours);
    if (std::any_of(walls.begin(), walls.end(), [](const Wall& wall) { return !wall.contour.empty(); }))
      add_beside(walls);
    std::stable_sort(traces_.all.begin(), traces_.all.end(), [](const Trace& a, const Trace& b) {
      return std::tie(a.path, a.is_finishing) < std::tie(b.path, b.is_finishing);
    });
    return std::move(traces_);
  }

 private:
  [[nodiscard]] Trace new_trace(std::size_t path, Contour contour) const {
    return {.contour = std::move(contour),
            .settings = settings_[path].get(),
            .path = path,
            .may_move_start = paths_[path].from_drawing};
  }

  void add_on_the_line(std::vector<Contour>& contours) {
    // Only these settings need to know a part from a hole.
    std::vector<const Contour*> closed(contours.size());
    std::vector<Segment> lines;
    for (std::size_t i = 0; i < contours.size(); ++i) {
      const CutSettings& settings = *settings_[i];
      if (!is_closed(contours[i]) || !(settings.has_leads() || settings.has_tabs() || settings.direction)) continue;
      closed[i] = &contours[i];
      if (settings.has_leads()) lines.insert(lines.end(), contours[i].begin(), contours[i].end());
    }
    if (!lines.empty()) traces_.lines.emplace(std::move(lines));
    const Nesting nesting(closed, coarsest_tolerance(settings_));
    for (std::size_t i = 0; i < contours.size(); ++i) {
      if (contours[i].empty()) continue;
      Trace& trace = traces_.all.emplace_back(new_trace(i, std::move(contours[i])));
      const Direction direction = trace.settings->direction.value_or(Direction::drawn);
      trace.may_reverse = paths_[i].from_drawing && !trace.settings->direction;
      if (closed[i] == nullptr) continue;
      trace.nesting = nesting.depth(i);
      trace.wants_tabs = trace.nesting % 2 == 0;
      trace.waste_side = (signed_area(trace.contour) < 0) == trace.wants_tabs ? 1 : -1;
      if (direction != Direction::drawn && (trace.waste_side > 0) != (direction == Direction::climb))
        trace.turn_round();
    }
  }

  void add_beside(std::vector<Wall>& walls) {
    std::vector<const Contour*> contours;
    contours.reserve(walls.size());
    for (const Wall& wall : walls) contours.push_back(&wall.contour);
    std::vector<bool> turned(walls.size());
    {
      const Nesting as_drawn(contours, coarsest_tolerance(settings_));
      for (std::size_t i = 0; i < walls.size(); ++i)
        turned[i] = !walls[i].contour.empty() && put_waste_left(walls[i], settings_[i]->side, as_drawn.depth(i));
    }
    const Nesting nesting(contours, coarsest_tolerance(settings_));
    const Offsetter offsetter(walls, nesting);

    // Contours can merge only if they have the same offset and depth.
    std::map<std::tuple<bool, double, double>, std::vector<std::uint32_t>> groups;
    for (std::uint32_t i = 0; i < walls.size(); ++i) {
      const CutSettings& settings = *settings_[i];
      if (walls[i].contour.empty()) continue;
      groups[{false, settings.radius + settings.stock, settings.levels.back()}].push_back(i);
      if (settings.finish_pass) groups[{true, settings.radius, settings.levels.back()}].push_back(i);
    }
    for (const auto& [key, members] : groups) {
      double tolerance = infinity;
      for (const std::uint32_t member : members) tolerance = std::min(tolerance, settings_[member]->tolerance);
      Offset offset = offsetter.offset(members, std::get<1>(key), tolerance);
      if (!std::get<0>(key))
        std::erase_if(offset.unreached, [&](const Unreached& place) { return settings_[place.wall]->finish_pass; });
      warn(offset.unreached, walls);
      for (Chain& chain : offset.chains) {
        refuse_unlike(chain.walls);
        const std::uint32_t wall = chain.walls.front();
        Trace& trace = traces_.all.emplace_back(new_trace(wall, std::move(chain.contour)));
        trace.walls = std::move(chain.walls);
        const Side side = trace.settings->side;
        trace.is_finishing = std::get<0>(key);
        trace.offset = std::get<1>(key);
        trace.waste_side = 1;
        trace.nesting = nesting.depth(wall);
        const bool is_loop = is_closed(trace.contour);
        trace.wants_tabs =
            side != Side::automatic || (is_loop ? signed_area(trace.contour) < 0 : walls[wall].is_outline);
        if (!is_loop && paths_[wall].closed)
          broken_.push_back(
              {NoteKind::unreached,
               fmt::format("the cut round {} stops at {}, where another contour is in the way; look at the preview",
                           paths_[wall].title(), point_text(trace.contour.back().end)),
               trace.contour.back().end});
        const Direction direction = trace.settings->direction.value_or(
            side == Side::left || side == Side::right ? Direction::drawn : Direction::climb);
        if (direction == Direction::drawn ? turned[wall] : direction == Direction::conventional) trace.turn_round();
      }
    }
    notes_.warn_each(broken_);
    find_roughed();
    if (std::any_of(settings_.begin(), settings_.end(), [](const auto& settings) { return settings->has_leads(); }))
      traces_.walls.emplace(offsetter.segments().segments());
  }

  /// One cut has one feed, one set of passes and one set of tabs.
  void refuse_unlike(const std::vector<std::uint32_t>& merged) const {
    const auto manner = [&](std::uint32_t wall) {
      const CutSettings& cut = *settings_[wall];
      return std::tie(cut.feed, cut.plunge_feed, cut.speed, cut.levels, cut.entry, cut.tabs, cut.tab_spacing,
                      cut.tab_width, cut.tab_top);
    };
    for (const std::uint32_t wall : merged) {
      if (manner(wall) == manner(merged.front())) continue;
      throw JobError(paths_[wall].place,
                     fmt::format("the tool cannot pass between {} and {}, so one cut goes round both, but their feeds, "
                                 "passes or tabs differ; make those the same, or move the paths apart",
                                 paths_[merged.front()].title(), paths_[wall].title()));
    }
  }

  /// A slot too narrow to leave stock in gets no roughing, so its finishing trace must step down by itself.
  void find_roughed() {
    std::vector<Segment> roughed;
    for (const Trace& trace : traces_.all) {
      if (trace.settings->finish_pass && !trace.is_finishing)
        roughed.insert(roughed.end(), trace.contour.begin(), trace.contour.end());
    }
    if (roughed.empty()) return;
    const SegmentSet set(std::move(roughed));
    for (Trace& trace : traces_.all) {
      // In an inner corner the two lie farther apart than the stock.
      const double reach = 2 * trace.settings->stock + trace.settings->radius / 4;
      // Thicker stock than the tool's radius is nearly a slot of its own.
      trace.is_roughed = trace.is_finishing && trace.settings->stock <= trace.settings->radius &&
                         std::all_of(trace.contour.begin(), trace.contour.end(), [&](const Segment& segment) {
                           return set.farthest(segment, reach / 10, reach) <= reach;
                         });
    }
  }

  /// Returns whether that turned it round. With the waste on the left, a clockwise spindle climbs.
  static bool put_waste_left(Wall& wall, Side side, int depth) {
    wall.is_outline = is_closed(wall.contour) && is_cut_outside(side, wall.contour, depth);
    const bool turns =
        is_closed(wall.contour) ? (signed_area(wall.contour) < 0) != wall.is_outline : side == Side::right;
    if (turns) reverse(wall.contour);
    return turns;
  }

  void warn(std::vector<Unreached>& unreached, const std::vector<Wall>& walls) {
    std::stable_sort(unreached.begin(), unreached.end(),
                     [](const Unreached& a, const Unreached& b) { return a.left > b.left; });
    std::vector<Note> messages;
    for (const auto& [wall, at, left] : unreached) {
      const std::string of_path = paths_[wall].name.empty() ? "" : " of " + paths_[wall].title();
      if (left == infinity) {
        const bool is_hole = paths_[wall].closed && !walls[wall].is_outline;
        messages.push_back({NoteKind::unreached,
                            fmt::format("the tool cannot {} at {}{}, which is not cut; use a smaller tool",
                                        is_hole ? "enter the hole" : "reach the contour", point_text(at), of_path),
                            at});
      } else {
        messages.push_back({NoteKind::unreached,
                            fmt::format("the tool cannot enter the detail at {}{}, and leaves {} mm there",
                                        point_text(at), of_path, plain_number(left, 2)),
                            at});
      }
    }
    notes_.warn_each(messages);
  }

  const std::vector<Path>& paths_;
  const PathSettings& settings_;
  Notes& notes_;
  Traces traces_;
  std::vector<Note> broken_;
};

}  // namespace

Traces find_traces(const Design& design, const PathSettings& settings, std::vector<Contour> contours, Notes& notes) {
  return TraceFinder(design, settings, notes).find(std::move(contours));
}

}  // namespace arcpost
