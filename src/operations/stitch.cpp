#include "operations/stitch.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "geometry/segment_set.hpp"

namespace arcpost {
namespace {

using Index = std::uint32_t;
using Walk = std::vector<Index>;
constexpr Index none = UINT32_MAX;

class Stitcher {
 public:
  Stitcher(const std::vector<OffsetPiece>& pieces, double weld)
      : pieces_(pieces),
        weld_(weld),
        nodes_(2 * pieces.size(), none),
        leaving_(2 * pieces.size()),
        reach_(pieces.size(), infinity),
        used_(pieces.size()) {}

  std::vector<Chain> run() {
    find_nodes();
    measure_dead_ends();
    for (Index i = 0; i < pieces_.size(); ++i) {
      if (!used_[i] && reach_[i] == infinity) take_loop(i);
    }
    // What is left is open: longest first, so that a sliver at a fork never stands in for the path.
    Walk starts(pieces_.size());
    std::iota(starts.begin(), starts.end(), 0);
    std::stable_sort(starts.begin(), starts.end(), [&](Index a, Index b) { return reach_[a] > reach_[b]; });
    for (const Index start : starts) {
      if (!used_[start]) open_.push_back(walk_from(start));
    }
    take_open_walks();
    return std::move(chains_);
  }

 private:
  [[nodiscard]] Vec2 point(Index end) const { return end % 2 == 0 ? pieces_[end / 2].start : pieces_[end / 2].end; }
  [[nodiscard]] Index from(Index piece) const { return nodes_[std::size_t{2} * piece]; }
  [[nodiscard]] Index to(Index piece) const { return nodes_[std::size_t{2} * piece + 1]; }

  /// Each end joins the first free end near it. Unlike joining all that touch, this cannot creep along tiny pieces.
  void find_nodes() {
    std::vector<Box> boxes;
    for (Index end = 0; end < nodes_.size(); ++end) boxes.push_back(Box::around(point(end), 0));
    const BoxIndex index(boxes);
    Walk near;
    for (Index end = 0; end < nodes_.size(); ++end) {
      if (nodes_[end] != none) continue;
      index.touching(Box::around(point(end), weld_), near);
      for (const Index other : near) nodes_[other] = std::min(nodes_[other], end);
    }
    for (Index i = 0; i < pieces_.size(); ++i) {
      used_[i] = from(i) == to(i);
      if (!used_[i]) leaving_[from(i)].push_back(i);
    }
  }

  /// How far one can go from the start of each piece; for ever if it leads into a loop.
  void measure_dead_ends() {
    std::vector<Walk> arriving(nodes_.size());
    std::vector<std::size_t> undecided(nodes_.size());
    std::vector<double> farthest(nodes_.size());
    Walk settled;
    for (Index node = 0; node < nodes_.size(); ++node) {
      for (const Index piece : leaving_[node]) arriving[to(piece)].push_back(piece);
      undecided[node] = leaving_[node].size();
      if (undecided[node] == 0) settled.push_back(node);
    }
    while (!settled.empty()) {
      const Index node = settled.back();
      settled.pop_back();
      for (const Index piece : arriving[node]) {
        reach_[piece] = farthest[node] + pieces_[piece].chord();
        farthest[from(piece)] = std::max(farthest[from(piece)], reach_[piece]);
        if (--undecided[from(piece)] == 0) settled.push_back(from(piece));
      }
    }
  }

  Walk walk_from(Index piece, double least_reach = 0) {
    Walk walk;
    while (piece != none) {
      used_[piece] = true;
      walk.push_back(piece);
      piece = none;
      for (const Index next : leaving_[to(walk.back())]) {
        if (!used_[next] && reach_[next] >= least_reach && (piece == none || reach_[next] > reach_[piece]))
          piece = next;
      }
    }
    return walk;
  }

  void take_loop(Index start) {
    const Walk walk = walk_from(start, infinity);
    const auto first =
        std::find_if(walk.begin(), walk.end(), [&](Index piece) { return from(piece) == to(walk.back()); });
    if (first != walk.begin()) open_.emplace_back(walk.begin(), first);
    if (first == walk.end()) return;
    const Walk loop(first, walk.end());
    length_of(loop) < sliver_length() ? open_.push_back(loop) : take(loop);
  }

  [[nodiscard]] double sliver_length() const { return 1000 * weld_; }

  [[nodiscard]] double length_of(const Walk& walk) const {
    return std::accumulate(walk.begin(), walk.end(), 0.0,
                           [&](double sum, Index piece) { return sum + pieces_[piece].chord(); });
  }

  void take_open_walks() {
    // The long ones first, so that the short ones are held against those too.
    for (const bool long_ones : {true, false}) {
      if (open_.empty()) return;
      std::vector<Segment> taken;
      for (const Chain& chain : chains_) taken.insert(taken.end(), chain.contour.begin(), chain.contour.end());
      const std::optional<SegmentSet> cover =
          taken.empty() ? std::nullopt : std::optional(SegmentSet(std::move(taken)));
      const auto is_covered = [&](Index piece) {
        return cover && cover->farthest(pieces_[piece], weld_, 2 * weld_) <= 2 * weld_;
      };
      for (const Walk& walk : open_) {
        if ((length_of(walk) >= sliver_length()) != long_ones) continue;
        const auto first = std::find_if_not(walk.begin(), walk.end(), is_covered);
        if (first != walk.end() && length_of(walk) > 10 * weld_)
          take({first, std::find_if_not(walk.rbegin(), walk.rend(), is_covered).base()});
      }
    }
  }

  void take(const Walk& walk) {
    Chain& chain = chains_.emplace_back();
    const OffsetPiece* last = nullptr;
    for (const Index i : walk) {
      const OffsetPiece& piece = pieces_[i];
      const auto place = std::lower_bound(chain.walls.begin(), chain.walls.end(), piece.wall);
      if (place == chain.walls.end() || *place != piece.wall) chain.walls.insert(place, piece.wall);
      if (last != nullptr && piece.continues(*last) && last->end == piece.start) {
        // Split by a crossing that trimmed nothing.
        FittedSegment& whole = chain.contour.back();
        whole = {{whole.start, point(to(i)), (whole.bulge + piece.bulge) / (1 - whole.bulge * piece.bulge)},
                 whole.deviation};
      } else {
        chain.contour.push_back({{point(from(i)), point(to(i)), piece.bulge}, piece.deviation});
      }
      last = &piece;
    }
  }

  const std::vector<OffsetPiece>& pieces_;
  double weld_;
  Walk nodes_;  // for the start and end of each piece, the end that stands for it
  std::vector<Walk> leaving_;
  std::vector<double> reach_;
  std::vector<bool> used_;
  std::vector<Walk> open_;
  std::vector<Chain> chains_;
};

}  // namespace

std::vector<Chain> stitch(const std::vector<OffsetPiece>& pieces, double weld) { return Stitcher(pieces, weld).run(); }

}  // namespace arcpost
