#include "operations/offset.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <optional>

#include "curves/piece.hpp"
#include "geometry/intersect.hpp"

namespace arcpost {
namespace {

// As shares of the tolerance. A piece may come this much too near, and its ends may then move by √2 welds, which
// moves its middle by up to √2 times as much; together they stay under `offset_share`.
constexpr double accuracy_share = 0.01;
constexpr double weld_share = 0.015;
/// In tolerances: the gap that nesting allows between twins, and one for the path's own error.
constexpr double twin_reach = 4;

std::vector<Segment> segments_of(const std::vector<Wall>& walls) {
  std::vector<Segment> segments;
  for (const Wall& wall : walls) segments.insert(segments.end(), wall.contour.begin(), wall.contour.end());
  return segments;
}

std::vector<OffsetPiece> split_at_crossings(const OffsetPiece& piece, const std::vector<OffsetPiece>& cutters,
                                            const BoxIndex& index) {
  thread_local std::vector<std::uint32_t> near;
  thread_local std::vector<Vec2> points;
  index.touching(bounds(piece).grown(same_point), near);
  std::vector<double> fractions{0, 1};
  const double least = same_point / piece.length();
  for (const std::uint32_t other : near) {
    if (&cutters[other] == &piece) continue;
    intersect(piece, cutters[other], same_point, points);
    for (const Vec2 point : points) {
      const double fraction = point == piece.start || point == piece.end ? 0 : piece.fraction_at(point);
      if (fraction > least && fraction < 1 - least) fractions.push_back(fraction);
    }
  }
  std::sort(fractions.begin(), fractions.end());
  fractions.erase(
      std::unique(fractions.begin(), fractions.end() - 1, [&](double a, double b) { return b - a <= least; }),
      fractions.end() - 1);
  std::vector<OffsetPiece> slices(fractions.size() - 1, piece);
  for (std::size_t i = 0; i < slices.size(); ++i)
    static_cast<Segment&>(slices[i]) = piece.part(fractions[i], fractions[i + 1]);
  return slices;
}

}  // namespace

Offsetter::Offsetter(const std::vector<Wall>& walls, const Nesting& nesting)
    : walls_(walls), nesting_(nesting), segments_(segments_of(walls)) {}

/// A wall that steps back by a hair, as drawings do at their joints, has outer corners on its wrong side too.
bool Offsetter::is_on_waste_side(const OffsetPiece& piece, double tolerance) const {
  const Wall& wall = walls_[piece.wall];
  if (is_closed(wall.contour)) return nesting_.encloses(piece.wall, piece.midpoint()) != wall.is_outline;
  // An open wall has no inside. Look along it past any hairs, to the real sides before and after.
  std::size_t before = piece.source;
  std::size_t after = piece.source + (piece.is_corner ? 1 : 0);
  const auto is_hair = [&](std::size_t i) { return wall.contour[i].chord() < 2 * tolerance; };
  if (!is_hair(before) && !is_hair(after)) return true;
  while (before > 0 && is_hair(before)) --before;
  while (after + 1 < wall.contour.size() && is_hair(after)) ++after;
  const Vec2 away = piece.midpoint() - wall.contour[piece.source].end;
  return cross(wall.contour[before].end_direction(), away) > 0 ||
         cross(wall.contour[after].start_direction(), away) > 0;
}

/// Where outlines overlap, one's offset runs through the other, far from both.
bool Offsetter::is_in_another_part(Vec2 point, std::uint32_t wall) const {
  const std::vector<std::uint32_t> round = nesting_.strangers_round(point, wall);
  const auto innermost = std::max_element(round.begin(), round.end(), [&](std::uint32_t a, std::uint32_t b) {
    return std::pair(nesting_.depth(a), walls_[a].is_outline) < std::pair(nesting_.depth(b), walls_[b].is_outline);
  });
  return innermost != round.end() && walls_[*innermost].is_outline;
}

Offset Offsetter::offset(const std::vector<std::uint32_t>& members, double distance, double tolerance) const {
  const double accuracy = accuracy_share * std::min(tolerance, distance);
  // A piece can only begin or cease to be clear where it crosses the edge of some wall's surroundings.
  std::vector<OffsetPiece> cutters;
  for (const std::uint32_t wall : members) append_offset_curve(walls_[wall].contour, wall, distance, accuracy, cutters);
  // Where a closed wall crosses itself, the waste changes sides. So both its sides are tried.
  for (const std::uint32_t wall : members) {
    if (is_closed(walls_[wall].contour)) append_far_side(walls_[wall].contour, wall, distance, accuracy, cutters);
  }
  const std::size_t own_count = cutters.size();
  for (std::uint32_t wall = 0; wall < walls_.size(); ++wall) {
    const Contour& contour = walls_[wall].contour;
    const bool is_member = std::binary_search(members.begin(), members.end(), wall);
    if (contour.empty() || (is_member && is_closed(contour))) continue;
    if (!is_member) append_offset_curve(contour, wall, distance, accuracy, cutters);
    append_far_side(contour, wall, distance, accuracy, cutters);
  }
  std::vector<Box> boxes;
  boxes.reserve(cutters.size());
  for (const Segment& cutter : cutters) boxes.push_back(bounds(cutter));
  const BoxIndex index(boxes);

  std::vector<std::vector<OffsetPiece>> kept(own_count);
  std::vector<char> untrimmed(own_count);
  tbb::parallel_for(std::size_t{0}, own_count, [&](std::size_t i) {
    kept[i] = split_at_crossings(cutters[i], cutters, index);
    const auto is_blocked = [&](const OffsetPiece& slice) {
      return !is_on_waste_side(slice, tolerance) || !segments_.is_clear(slice, distance - accuracy) ||
             is_in_another_part(slice.midpoint(), slice.wall);
    };
    untrimmed[i] = static_cast<char>(std::erase_if(kept[i], is_blocked) == 0);
  });
  std::vector<OffsetPiece> pieces;
  std::vector<std::vector<bool>> is_whole(walls_.size());
  std::vector<bool> is_cut(walls_.size());
  for (const std::uint32_t wall : members) is_whole[wall].resize(walls_[wall].contour.size());
  for (std::size_t i = 0; i < own_count; ++i) {
    for (OffsetPiece& piece : kept[i]) piece.deviation += offset_share * tolerance;
    pieces.insert(pieces.end(), kept[i].begin(), kept[i].end());
    if (!cutters[i].is_corner && !cutters[i].is_far_side)
      is_whole[cutters[i].wall][cutters[i].source] = untrimmed[i] != 0;
    if (!kept[i].empty()) is_cut[cutters[i].wall] = true;
  }

  Offset result{stitch(pieces, weld_share * std::min(tolerance, distance)), {}};
  std::vector<Segment> path;
  for (const Chain& chain : result.chains) path.insert(path.end(), chain.contour.begin(), chain.contour.end());
  const std::optional<SegmentSet> path_set = path.empty() ? std::nullopt : std::optional(SegmentSet(std::move(path)));
  for (const std::uint32_t wall : members) {
    // The inner of two twins gives no piece, yet is cut with the outer.
    const auto is_beside = [&](const Segment& segment) {
      return path_set->nearest(segment.midpoint()).distance <= distance + twin_reach * tolerance;
    };
    const Contour& contour = walls_[wall].contour;
    if (path_set && (is_cut[wall] || std::all_of(contour.begin(), contour.end(), is_beside))) {
      find_unreached(wall, is_whole[wall], *path_set, distance, tolerance, result.unreached);
    } else {
      result.unreached.push_back({wall, bounds(walls_[wall].contour).centre(), infinity});
    }
  }
  return result;
}

void Offsetter::find_unreached(std::uint32_t wall, const std::vector<bool>& is_whole, const SegmentSet& path,
                               double distance, double tolerance, std::vector<Unreached>& out) const {
  // Every round tool leaves 0.41 of its radius in a square corner. That is no news; a sharper corner is.
  const double news_at_a_corner = 0.5 * distance + 10 * tolerance;
  const double news_along_a_side = 0.05 * distance + 10 * tolerance;
  const Contour& contour = walls_[wall].contour;
  bool continues = false;
  for (std::size_t i = 0; i < contour.size(); ++i) {
    bool found = false;
    for (const auto& [point, news] :
         {std::pair{contour[i].start, news_at_a_corner},
          {contour[i].midpoint(), contour[i].length() > distance ? news_along_a_side : news_at_a_corner}}) {
      const double left = is_whole[i] ? 0 : path.nearest(point).distance - distance;
      if (left <= news || is_in_another_part(point, wall)) continue;
      if (!continues && !found) out.push_back({wall, point, left});
      if (left > out.back().left) out.back() = {wall, point, left};
      found = true;
    }
    continues = found;
  }
}

}  // namespace arcpost
