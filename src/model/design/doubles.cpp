#include "model/design/doubles.hpp"

#include <array>
#include <map>

#include "engine/curves/sample.hpp"
#include "engine/geometry/box_index.hpp"

namespace arcpost {
namespace {

enum class Match { none, forwards, backwards };

Match match_pieces(const Piece& a, const Piece& b, double gap) {
  const auto matches = [&](bool backwards) {
    constexpr std::array samples{0.0, 1.0, 0.5, 0.2, 0.8};
    return std::all_of(samples.begin(), samples.end(),
                       [&](double t) { return distance(a.point_at(t), b.point_at(backwards ? 1 - t : t)) <= gap; });
  };
  // Pieces shorter than the gap would all match their neighbours.
  if (distance(a.start(), a.point_at(0.5)) <= 2 * gap) return Match::none;
  return matches(false) ? Match::forwards : (matches(true) ? Match::backwards : Match::none);
}

/// Finds earlier pieces by their middles, in cells so much wider than the gap that a search rarely needs a second.
class PieceGrid {
 public:
  explicit PieceGrid(double gap) : gap_(gap) {}

  void add(Path& path, const Piece& piece) { cells_.emplace(cell(piece.point_at(0.5)), Entry{&path, &piece}); }

  /// Calls `accept` with the path and direction of each match until it returns true.
  template <typename Accept>
  [[nodiscard]] bool has_twin(const Path& path, const Piece& piece, const Accept& accept) const {
    const Vec2 middle = piece.point_at(0.5);
    const Cell low = cell(middle - Vec2{gap_, gap_});
    const Cell high = cell(middle + Vec2{gap_, gap_});
    constexpr int most_compared = 64;  // more different pieces than that never share a middle by accident
    for (std::int64_t x = low.first; x <= high.first; ++x) {
      for (std::int64_t y = low.second; y <= high.second; ++y) {
        int compared = 0;
        for (auto entry = cells_.lower_bound({x, y});
             entry != cells_.end() && entry->first == Cell{x, y} && compared++ < most_compared; ++entry) {
          const Entry& other = entry->second;
          const Match match = same_group(path, *other.path) ? match_pieces(piece, *other.piece, gap_) : Match::none;
          if (match != Match::none && accept(*other.path, match)) return true;
        }
      }
    }
    return false;
  }

 private:
  using Cell = std::pair<std::int64_t, std::int64_t>;
  struct Entry {
    Path* path;
    const Piece* piece;
  };

  [[nodiscard]] Cell cell(Vec2 point) const {
    return {std::llround(point.x / (16 * gap_)), std::llround(point.y / (16 * gap_))};
  }

  double gap_;
  std::multimap<Cell, Entry> cells_;
};

}  // namespace

std::size_t drop_doubles(std::vector<Path>& paths, double gap) {
  gap = std::max(gap, same_point);
  std::vector<bool> doubled(paths.size(), false);

  // Closed paths first, against each other: only a path with the same box can be a double.
  const std::vector<Box> boxes = rough_boxes(paths);
  std::vector<Box> corners;
  corners.reserve(boxes.size());
  for (const Box& box : boxes)
    corners.push_back(Box::around(box.low + 0.618 * box.size(), 0));  // tells concentric paths apart
  const BoxIndex index(corners);
  std::vector<bool> suspect(paths.size(), false);
  std::vector<std::uint32_t> near;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    index.touching(corners[i].grown(gap), near, 2);
    suspect[i] = near.size() > 1;
  }
  // An open path may also double part of a closed one that it touches.
  std::vector<Box> open_boxes;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    if (!paths[i].closed) open_boxes.push_back(boxes[i].grown(gap));
  }
  const BoxIndex open_index(open_boxes);

  PieceGrid grid(gap);
  // If so, its twin takes over its fills.
  const auto doubles_earlier = [&](const Path& path) {
    Path* twin = nullptr;
    Match direction = Match::none;
    // What bounds a fill must have one twin all along.
    const bool is_outline = path.closed || is_closed_by_fill(path);
    const auto accept = [&](Path& other, Match match) {
      if (is_outline && (other.pieces.size() != path.pieces.size() || (twin != nullptr && twin != &other)))
        return false;
      twin = &other;
      direction = match;
      return true;
    };
    if (!std::all_of(path.pieces.begin(), path.pieces.end(),
                     [&](const Piece& piece) { return grid.has_twin(path, piece, accept); }))
      return false;
    if (is_outline && twin != nullptr) take_fills(twin->fills, path.fills, direction == Match::backwards);
    return true;
  };
  for (const bool closed : {true, false}) {
    for (std::size_t i = 0; i < paths.size(); ++i) {
      if (paths[i].closed != closed) continue;
      doubled[i] = (!closed || suspect[i]) && doubles_earlier(paths[i]);
      if (doubled[i]) continue;
      const bool adds_all = !closed || suspect[i];
      if (!adds_all) open_index.touching(boxes[i], near, 1);
      if (!adds_all && near.empty()) continue;
      for (const Piece& piece : paths[i].pieces) {
        if (!adds_all) open_index.touching(Box::around(piece.start(), 0), near, 1);
        if (adds_all || !near.empty()) grid.add(paths[i], piece);
      }
    }
  }
  return std::erase_if(
      paths, [&, first = paths.data()](const Path& path) { return doubled[static_cast<std::size_t>(&path - first)]; });
}

}  // namespace arcpost
