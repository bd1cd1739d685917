#include "cam/plan/pocket/pocket.hpp"

#include <deque>
#include <set>

#include "base/error.hpp"
#include "base/text.hpp"
#include "cam/plan/pocket/pocket_area.hpp"
#include "cam/plan/steps/floors.hpp"
#include "engine/geometry/box_index.hpp"
#include "engine/geometry/parallel.hpp"

namespace arcpost {

namespace {

/// In mm: two drawings of one pocket have boxes that differ by less.
constexpr double same_box = 0.1;

/// One connected room for the tool's centre, which is cleared as one chain.
struct Room {
  const PocketArea* area;
  Floor floor;
  /// Of the pocket as it is drawn, which is the same for every cutter.
  Box drawn{};
  /// The earlier rooms of other areas that may overlap it.
  std::vector<std::uint32_t> neighbours{};
  std::optional<Region> swept{};
  ChainCuts result{};
};

/// Where order is free: an outer pocket, then roughing, then a larger cutter, then a shallower cut. A rest comes last.
auto natural_place(const Room& room) {
  const CutSettings& cut = *room.floor.settings;
  const Vec2 size = room.drawn.size();
  constexpr double off_round_sizes = 0.37;
  return std::tuple(cut.as<Pocketing>().previous_radius > 0,
                    -std::floor((size.x + size.y) / same_box + off_round_sizes),
                    cut.wall().finish_pass ? 0 : -cut.wall().stock, -cut.radius, -cut.depths.bottom());
}

void find_drawn_boxes(const Area& area, std::span<Room> rooms) {
  std::vector<Segment> edges;
  std::vector<Box> boxes;  // by edge
  for (const Region& island : area.region().islands()) {
    std::ranges::copy(edges_of(island.loops), std::back_inserter(edges));
    boxes.resize(edges.size(), bounds(island.loops.front()));
  }
  const SegmentSet walls(std::move(edges));
  for (Room& room : rooms) room.drawn = boxes[walls.nearest(room.floor.room.loops.front().front().start).index];
}

/// Plans every pocket of a job against those that are cut before it.
class PocketPlanner {
 public:
  PocketPlanner(const PlanInput& input, Chains& chains, Notes& notes) : input_(input), chains_(chains), notes_(notes) {}

  void plan() {
    find_rooms();
    if (areas_.size() > 1) put_in_order();
    // Each wave relies only on those before it, so its rooms can be planned side by side.
    std::vector<std::vector<std::uint32_t>> waves;
    std::vector<std::size_t> wave_of(rooms_.size());
    std::vector<char> is_relied_on(rooms_.size());
    for (std::uint32_t i = 0; i < rooms_.size(); ++i) {
      for (const std::uint32_t earlier : rooms_[i].neighbours) {
        wave_of[i] = std::max(wave_of[i], wave_of[earlier] + 1);
        is_relied_on[earlier] = 1;
      }
      waves.resize(std::max(waves.size(), wave_of[i] + 1));
      waves[wave_of[i]].push_back(i);
    }
    for (const std::vector<std::uint32_t>& wave : waves) {
      for_each_index(wave.size(), [&](std::size_t i) {
        Room& room = rooms_[wave[i]];
        clear(room);
        if (is_relied_on[wave[i]] != 0) room.swept = room.floor.swept();
      });
    }
    hand_over();
  }

 private:
  void find_rooms() {
    std::vector<const Area*> pockets;
    for (const Area& area : input_.job.areas) {
      if (input_.settings[area.path]->is<Pocketing>() && !area.parts.wastes.empty()) pockets.push_back(&area);
    }
    for (const Area* area : pockets) {
      const PocketArea& fitted = areas_.emplace_back(*area, input_);
      fitted.warn_of_what_is_left(chains_, notes_);
      const std::shared_ptr<const CutSettings>& settings = input_.settings[area->path];
      const std::size_t first = rooms_.size();
      for (Region& island : fitted.room().islands()) {
        const Box box = bounds(island.loops.front()).grown(settings->radius);
        rooms_.push_back({&fitted, {settings, area->path, std::move(island), box}});
      }
      if (pockets.size() > 1) find_drawn_boxes(*area, std::span(rooms_).subspan(first));
    }
  }

  void put_in_order() {
    const bool reorders = input_.job.reorders();
    std::ranges::stable_sort(rooms_, {}, [&](const Room& room) {
      return std::tuple(room.floor.settings->turn, reorders ? 0 : room.floor.path, natural_place(room));
    });
    std::vector<Box> boxes;
    boxes.reserve(rooms_.size());
    for (const Room& room : rooms_) boxes.push_back(room.floor.box);
    const BoxIndex index(boxes);
    for (std::uint32_t i = 0; i < rooms_.size(); ++i) {
      std::vector<std::uint32_t>& neighbours = rooms_[i].neighbours;
      index.touching(boxes[i], neighbours);
      std::erase_if(neighbours,
                    [&](std::uint32_t other) { return other >= i || rooms_[other].area == rooms_[i].area; });
      std::ranges::sort(neighbours);
    }
  }

  void clear(Room& room) const {
    Floor& floor = room.floor;
    const CutSettings& cut = *floor.settings;
    const std::optional<Region>& assumed = room.area->assumed_clear();
    const Region reach = room.neighbours.empty() && !assumed ? Region() : room.area->reach_from(floor.room);
    std::vector<Cleared> earlier;
    std::vector<Note> warnings;
    if (assumed) earlier.push_back({&*assumed, floor.z()});
    for (const std::uint32_t number : room.neighbours) {
      const Room& other = rooms_[number];
      if (!other.swept ||
          reach.within(*other.swept, share::offset_snap * std::min(cut.fit.tolerance, cut.radius)).empty())
        continue;
      floor.awaited.push_back(number);
      if (other.floor.is_open) earlier.push_back({&*other.swept, other.floor.z()});
      const bool lies_in_its_floor = other.floor.z() < floor.z() && room.drawn.contains(other.drawn) &&
                                     !other.drawn.grown(same_box).contains(room.drawn);
      if (lies_in_its_floor && natural_place(room) < natural_place(other))
        warnings.emplace_back(
            NoteKind::entry,
            fmt::format("{} is cut before {}, in whose floor it lies, so it must start at the top; change their order",
                        title_of(other), title_of(room)),
            other.drawn.centre());
    }
    const Rest rest = find_rest(reach, earlier, cut);
    const bool starts_on_trust = cut.depths.top < rest.cleared_to - cut.fit.tolerance;
    if (starts_on_trust)
      warnings.push_back(uncleared_start(title_of(room), cut, floor.room.loops.front().front().start));
    floor.is_open = !assumed && !starts_on_trust && has_flat_end(cut.tool.kind);
    room.result = room.area->clear(floor.room, rest);
    room.result.warnings.insert(room.result.warnings.end(), warnings.begin(), warnings.end());
  }

  [[nodiscard]] std::string title_of(const Room& room) const {
    return input_.design.paths[room.floor.room.loops.front().front().source].title();
  }

  void hand_over() {
    std::vector<Note> warnings;
    for (Room& room : rooms_) {
      warnings.insert(warnings.end(), room.result.warnings.begin(), room.result.warnings.end());
      if (!room.result.cuts.empty()) {
        Chain& chain = chains_.all.emplace_back(
            ready_made(std::move(room.result.cuts), room.floor.settings, room.floor.path, room.floor.box));
        chain.own_floor = chains_.floors.size();
        std::set<std::uint32_t> walls;
        for (const Contour& loop : room.floor.room.loops) {
          for (const FittedSegment& edge : loop) walls.insert(edge.source);
        }
        chain.walls.assign(walls.begin(), walls.end());
      }
      chains_.floors.push_back(std::move(room.floor));
    }
    notes_.warn_each(warnings);
  }

  const PlanInput& input_;
  Chains& chains_;
  Notes& notes_;
  std::deque<PocketArea> areas_;
  std::vector<Room> rooms_;
};

}  // namespace

void Pocketing::plan(const PlanInput& input, Chains& chains, Notes& notes) {
  PocketPlanner(input, chains, notes).plan();
}

}  // namespace arcpost
