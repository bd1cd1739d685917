#include "model/design/rings.hpp"

#include <map>
#include <tuple>
#include <utility>

#include "engine/geometry/buckets.hpp"

namespace arcpost {
namespace {

constexpr End other_end(End end) { return end ^ 1U; }

/// Groups of paths in which any two lie on a common ring, by Hopcroft and Tarjan's search.
std::vector<std::vector<End>> find_blocks(const std::vector<std::uint32_t>& junctions) {
  const std::size_t count = junctions.size();
  const Buckets ends_at(count + 1, count, [&](End end) { return junctions[end] == no_end ? count : junctions[end]; });
  std::vector<std::vector<End>> blocks;
  std::vector<std::uint32_t> depth(count);  // 0 until it is reached
  struct Visit {
    std::uint32_t junction;
    End arrival;
    std::size_t first_pending;
    std::uint32_t lowest;
    std::size_t tried = 0;
  };
  std::vector<Visit> way;
  std::vector<End> pending;
  for (std::uint32_t root = 0; root < count; ++root) {
    if (depth[root] == 0) way.push_back({root, no_end, 0, depth[root] = 1});
    while (!way.empty()) {
      Visit& visit = way.back();
      if (visit.tried == ends_at[visit.junction].size()) {
        const Visit done = visit;
        way.pop_back();
        if (way.empty()) break;
        way.back().lowest = std::min(way.back().lowest, done.lowest);
        if (done.lowest < depth[way.back().junction]) continue;
        if (pending.size() > done.first_pending + 1)
          blocks.emplace_back(pending.begin() + static_cast<std::ptrdiff_t>(done.first_pending), pending.end());
        pending.resize(done.first_pending);
        continue;
      }
      const End end = ends_at[visit.junction][visit.tried++];
      const std::uint32_t next = junctions[other_end(end)];
      if (next == visit.junction && end % 2 == 0) blocks.push_back({end});
      if (end == visit.arrival || depth[next] >= depth[visit.junction]) continue;
      pending.push_back(end);
      if (depth[next] > 0) {
        visit.lowest = std::min(visit.lowest, depth[next]);
      } else {
        depth[next] = depth[visit.junction] + 1;
        way.push_back({next, other_end(end), pending.size() - 1, depth[next]});
      }
    }
  }
  return blocks;
}

class RingFinder {
 public:
  RingFinder(const std::vector<Path>& paths, const std::vector<std::uint32_t>& junctions)
      : paths_(paths), junctions_(junctions), next_(junctions.size(), no_end) {}

  /// Of all the ways round that always take the next turning, the one with the largest area.
  std::vector<End> outer_ring(const std::vector<End>& block) {
    std::vector<std::tuple<std::uint32_t, double, End>> spokes;
    for (const End end : block) {
      for (const End either : {end, other_end(end)})
        spokes.emplace_back(junctions_[either], angle_from(either), either);
    }
    std::sort(spokes.begin(), spokes.end());
    for (std::size_t first = 0, i = 0; i < spokes.size(); ++i) {
      const bool is_last = i + 1 == spokes.size() || std::get<0>(spokes[i + 1]) != std::get<0>(spokes[i]);
      next_[other_end(std::get<2>(spokes[i]))] = std::get<2>(spokes[is_last ? first : i + 1]);
      if (is_last) first = i + 1;
    }
    std::vector<End> best;
    double largest = -1;
    const auto offer = [&](std::vector<End> ring) {
      const double area = std::abs(area_of(ring));
      if (area > largest && (ring.size() != 2 || ring[0] != other_end(ring[1])))
        std::tie(best, largest) = std::pair(std::move(ring), area);
    };
    for (const auto& spoke : spokes) {
      // Where paths cross between their ends, a way round may pass a junction twice. Each lap counts by itself.
      std::vector<End> way;
      std::map<std::uint32_t, std::size_t> passed;
      for (End end = std::get<2>(spoke); next_[end] != no_end; end = std::exchange(next_[end], no_end)) {
        passed[junctions_[end]] = way.size();
        way.push_back(end);
        const auto lap = passed.find(junctions_[other_end(end)]);
        if (lap == passed.end()) continue;
        std::vector<End> ring(way.begin() + static_cast<std::ptrdiff_t>(lap->second), way.end());
        way.resize(lap->second);
        for (const End member : ring) passed.erase(junctions_[member]);
        offer(std::move(ring));
      }
    }
    return best;
  }

 private:
  /// Of a point a little way along, so that paths that leave together are told apart by how they bend.
  [[nodiscard]] double angle_from(End end) const {
    constexpr double way = 0.01;  // mm
    const Piece& piece = end % 2 == 0 ? paths_[end / 2].pieces.front() : paths_[end / 2].pieces.back();
    const double t = way / std::max(10 * way, distance(piece.start(), piece.end()));
    return angle_of(end % 2 == 0 ? piece.point_at(t) - piece.start() : piece.point_at(1 - t) - piece.end());
  }

  /// Near enough to tell the outer ring from those inside it.
  [[nodiscard]] double area_of(const std::vector<End>& ring) const {
    const Vec2 origin = paths_[ring.front() / 2].pieces.front().start();
    double area = 0;
    for (const End end : ring) {
      for (const Piece& piece : paths_[end / 2].pieces) {
        const int steps = piece.is_exact() ? 1 : 4 * piece.curve->plain_parts();
        double own = piece.is_exact() ? piece.segment.lens_area() : 0;
        for (int i = 0; i < steps; ++i)
          own += cross(piece.point_at(1.0 * i / steps) - origin, piece.point_at((i + 1.0) / steps) - origin) / 2;
        area += end % 2 == 0 ? own : -own;
      }
    }
    return area;
  }

  const std::vector<Path>& paths_;
  const std::vector<std::uint32_t>& junctions_;
  std::vector<End> next_;
};

}  // namespace

std::vector<std::vector<End>> outer_rings(const std::vector<Path>& paths, const std::vector<std::uint32_t>& junctions) {
  RingFinder finder(paths, junctions);
  std::vector<std::vector<End>> rings;
  for (const std::vector<End>& block : find_blocks(junctions)) {
    if (std::vector<End> ring = finder.outer_ring(block); !ring.empty()) rings.push_back(std::move(ring));
  }
  return rings;
}

}  // namespace arcpost
