// The axis leads the tip along its tangent. So a line stays a line, and an arc becomes one of the same centre and
// sweep; at a corner the axis goes round the tip, which stands still.
#include "cam/plan/knife.hpp"

#include "base/budget.hpp"
#include "engine/geometry/segment.hpp"

namespace arcpost {
namespace {

constexpr Vec2 along_x{1, 0};

Cut aligning_stroke(const Cut& next, const Blade& blade, bool moves_z) {
  constexpr double offsets_long = 12;  // a blade's angle falls by e for each offset that it is dragged
  const Vec2 start = *blade.stroke;
  const double z = next.moves.front().to.z;
  Cut stroke{"to align the blade", start, next.setup, next.operation};
  if (moves_z) stroke.moves.push_back({{start.x, start.y, z}, 0, next.setup.plunge_feed, 0, 0, MoveRole::plunge});
  stroke.moves.push_back(
      {{start.x + offsets_long * blade.offset, start.y, z}, 0, next.setup.feed, 0, 0, MoveRole::lead});
  return stroke;
}

class Trailer {
 public:
  explicit Trailer(double offset) : offset_(offset) {}

  void trail(Cut& cut, bool is_last) {
    tolerance_ = cut.setup.tolerance;
    tip_ = {cut.start.x, cut.start.y, 0};
    cut.start += offset_ * heading_;
    for (CutMove move : cut.moves) {
      move.tolerance = std::max(move.tolerance, static_cast<float>(tolerance_));
      const Segment path{tip_.xy(), move.to.xy(), move.bulge};
      if (path.start != path.end) {
        swivel_to(path.start_direction(), move);
        heading_ = path.end_direction();
      }
      tip_ = move.to;
      add(move);
    }
    if (is_last) swivel_to(along_x, cut.moves.back());
    if (is_last) heading_ = along_x;
    cut.moves = std::move(moves_);
    moves_.clear();
    // The tip gathers what printing does to the axis while it swivels, so that must be little.
    cut.setup.tolerance *= share::blade / 4;
  }

 private:
  void swivel_to(Vec2 heading, CutMove like) {
    const double turn = turn_between(heading_, heading);
    if (offset_ * std::abs(turn) <= tolerance_ * share::blade / 2) return;
    heading_ = heading;
    like.tolerance = std::max(like.tolerance, static_cast<float>(tolerance_));
    add({tip_, std::tan(turn / 4), like.feed, like.deviation, like.tolerance, MoveRole::lead});
  }

  void add(CutMove move) {
    move.to = {move.to.x + offset_ * heading_.x, move.to.y + offset_ * heading_.y, move.to.z};
    moves_.push_back(move);
  }

  double offset_;
  double tolerance_ = 0;
  Vec2 heading_ = along_x;
  Vec3 tip_;
  std::vector<CutMove> moves_;
};

}  // namespace

void trail_blade(std::vector<Cut>& cuts, const Blade& blade, bool moves_z) {
  std::vector<Cut> all;
  for (Cut& cut : cuts) {
    if (blade.stroke && (all.empty() || all.back().setup.tool.id != cut.setup.tool.id))
      all.push_back(aligning_stroke(cut, blade, moves_z));
    all.push_back(std::move(cut));
  }
  Trailer trailer(blade.offset);
  for (std::size_t i = 0; i < all.size(); ++i)
    trailer.trail(all[i], i + 1 == all.size() || all[i + 1].setup.tool.id != all[i].setup.tool.id);
  cuts = std::move(all);
}

}  // namespace arcpost
