// A controller offsets each block by itself, and trims neighbours where they cross. It stops, or gouges, if that turns
// a block round. Rounding tilts a block by about a last digit over its length, so short blocks and arcs that are
// hardly larger than the tool are the danger.
#include "cam/plan/steps/compensation.hpp"

#include <utility>

#include "engine/geometry/intersect.hpp"

namespace arcpost {
namespace {

/// In mm: the most that a radius in the table is expected to be, under `wear`.
constexpr double most_wear = 0.25;
/// In radians. LinuxCNC does not trim at a corner of under 0.05, and so runs on into the next wall.
constexpr double least_trimmed_corner = 0.06;

/// A sideways move as it will be programmed.
struct Stroke {
  Segment path;
  /// The tool's own.
  Segment centre;
  CutMove move;
  double from_z;
  /// Up or down, before it.
  std::optional<CutMove> lift{};
  /// How far it has been bent to meet its neighbours.
  double bent = 0;
};

/// The same line or circle, carried on or cut back to the point.
struct Stretched {
  Segment path;
  double error;
};

class Reshaper {
 public:
  Reshaper(const Chain& chain, const Chains& chains, double last_digit)
      : chain_(chain),
        chains_(chains),
        side_(chain.waste_side),
        shift_(chain.settings->wall().compensation == Compensation::control ? chain.settings->radius : 0),
        reach_(std::max(shift_, most_wear)),
        digit_(last_digit),
        tolerance_(chain.settings->fit.tolerance) {}

  void run(Cut& cut) {
    read(cut);
    if (strokes_.empty()) return;
    drop_crumbs();
    lead_into_tight_arcs();
    for (std::size_t i = 0; i < strokes_.size(); ++i) widen(i);
    write(cut);
  }

 private:
  void read(const Cut& cut) {
    Vec3 at{cut.start.x, cut.start.y, 0};
    for (const CutMove& move : cut.moves) {
      const Segment centre{at.xy(), move.to.xy(), move.bulge};
      Stroke stroke{centre.moved_left(-side_ * shift_), centre, move, at.z, lift_};
      at = move.to;
      if (centre.start == centre.end) {
        lift_ = move;
        continue;
      }
      // Round an outer corner, the edge stands still.
      const bool is_a_corner = shift_ > 0 && -side_ * centre.curvature() * (shift_ + 2 * digit_) >= 1;
      const bool is_a_speck = centre.length() < share::reshaping * tolerance_ / 3 && !strokes_.empty();
      lift_.reset();
      if (!is_a_speck) join(stroke, is_a_corner);
      is_a_corner || is_a_speck ? leave_out(stroke) : strokes_.push_back(stroke);
    }
  }

  /// Keeps its change of height: in the ramp before it, if that is not much steeper for it, or else on the spot.
  void leave_out(const Stroke& stroke) {
    if (stroke.lift) lift_ = stroke.lift;
    const double drop = stroke.from_z - stroke.move.to.z;
    if (drop == 0) return;
    if (!lift_ && !strokes_.empty() && strokes_.back().from_z - strokes_.back().move.to.z >= std::abs(drop)) {
      strokes_.back().move.to.z = stroke.move.to.z;
    } else {
      lift_ = CutMove{stroke.move.to, 0, chain_.settings->speeds.plunge_feed, 0, 0, MoveRole::plunge};
    }
  }

  /// Closes any gap between the last stroke and this one.
  void join(Stroke& next, bool is_a_corner) {
    const Vec2 heading = std::exchange(heading_, next.centre.end_direction());
    const bool has_two_sides = !std::exchange(is_after_a_corner_, is_a_corner) && !is_a_corner;
    if (strokes_.empty() || strokes_.back().path.end == next.path.start) return;
    Stroke& last = strokes_.back();
    const Vec2 from = last.path.end;
    const Vec2 to = next.path.start;
    // An inner corner turns towards the waste, and leaves a gap that the tool fills.
    double turn = side_ * turn_between(heading, next.centre.start_direction());
    if (turn < -pi / 2 && distance(from, to) > shift_) turn += 2 * pi;
    // A slight one may stay a kink, unless running on past it would gouge, or turn a short neighbour round.
    const bool is_inner =
        turn > 0 &&
        (shift_ * turn * turn > share::slight_corners * tolerance_ ||
         (2 * shift_ * turn > std::min(last.centre.length(), next.centre.length()) && distance(from, to) > digit_));
    if (!is_inner && (is_a_corner || meet(last, next, {from, to, lerp(from, to, 0.5)}, nullptr))) return;
    if (is_inner && has_two_sides && turn > least_trimmed_corner && meet_at_the_corner(last, next, turn)) return;
    Stroke bridge{{from, to, is_inner ? side_ * std::tan(turn / 4) : 0},
                  {last.centre.end, last.centre.end},
                  next.move,
                  last.move.to.z};
    bridge.move.to.z = bridge.from_z;
    strokes_.push_back(bridge);
  }

  /// Only where the part really has that corner. Otherwise a smaller tool would cut into what rounds it.
  bool meet_at_the_corner(Stroke& last, Stroke& next, double turn) const {
    const double shortest = 10 * digit_ / std::sin(std::min(turn, pi - turn));
    if (turn >= pi || std::min(last.centre.length(), next.centre.length()) < shortest) return false;
    const auto onward = [&](const Segment& path) {
      const double wanted = 3 * shift_ * std::tan(turn / 2);
      return path.part(1, 1 + (path.is_line() ? wanted : std::min(wanted, 2 * path.radius())) / path.length());
    };
    std::vector<Vec2> corners;
    intersect(onward(last.path), onward(next.path.reversed()), same_point, corners);
    const double stock = chain_.offset - shift_;
    const auto is_on_the_edge = [&](Vec2 point) {
      return std::abs(chains_.walls->nearest(point).distance - stock) <= share::reshaping * tolerance_;
    };
    for (const Vec2 corner : corners) {
      const Segment before = stretched(last.path, corner).path;
      const Segment after = stretched(next.path.reversed(), corner).path;
      const auto is_true = [&](const Segment& whole, const Segment& own) {
        return whole.length() > own.length() && std::abs(whole.sweep()) < 1.5 * pi &&
               is_on_the_edge(whole.point_at((1 + own.length() / whole.length()) / 2));
      };
      if (!is_on_the_edge(corner) || !is_true(before, last.path) || !is_true(after, next.path)) continue;
      last.path = before;
      next.path = after.reversed();
      return true;
    }
    return false;
  }

  [[nodiscard]] Stretched stretched(const Segment& path, Vec2 end) const {
    const double fraction = path.fraction_at(end);
    constexpr double least_left = 0.3;
    if (!(fraction > least_left && std::abs(fraction * path.sweep()) < 1.9 * pi)) return {path, infinity};
    const Segment part = path.part(0, fraction);
    const double aside = distance(part.end, end);
    const double tilt = aside / part.chord();
    return {{path.start, end, part.bulge}, aside * std::hypot(1, part.bulge) + reach_ * tilt * tilt / 2};
  }

  /// At whichever of the points bends them least, if that is little enough. They then stand for `between` too.
  bool meet(Stroke& last, Stroke& next, std::initializer_list<Vec2> points, const Segment* between) const {
    double least = share::reshaping * tolerance_ - std::max(last.bent, next.bent);
    std::optional<std::pair<Stretched, Stretched>> best;
    for (const Vec2 point : points) {
      const Stretched before = stretched(last.path, point);
      const Stretched after = stretched(next.path.reversed(), point);
      double error = std::max(before.error, after.error);
      for (const double fraction : {0.0, 0.5, 1.0}) {
        if (between == nullptr) break;
        const Vec2 lost = between->point_at(fraction);
        error = std::max(error, std::min(before.path.distance_to(lost), after.path.distance_to(lost)));
      }
      if (!(error <= least)) continue;
      least = error;
      best = {before, after};
    }
    if (!best) return false;
    last.path = best->first.path;
    next.path = best->second.path.reversed();
    last.bent += best->first.error;
    next.bent += best->second.error;
    return true;
  }

  /// Twice the length at which rounding alone could turn a block round.
  [[nodiscard]] double shortest_block() const { return 2 * std::sqrt(reach_ * digit_); }

  /// The tool's centre hardly moves along such an inner arc, so a kink beside it would turn it round.
  [[nodiscard]] bool is_tight(const Segment& path) const {
    return side_ * path.bulge > 0 && path.length() - shift_ * side_ * path.sweep() < shortest_block();
  }

  /// LinuxCNC does not roll round a slight outer corner, and so would start a tight arc after one far from its circle.
  /// A short line between them takes up the difference.
  void lead_into_tight_arcs() {
    for (Stroke& stroke : std::exchange(strokes_, {})) {
      const Vec2 heading = stroke.path.start_direction();
      const double kink = strokes_.empty() ? 0 : side_ * turn_between(heading, strokes_.back().path.end_direction());
      const double length = std::min(shortest_block(), share::reshaping * tolerance_ / kink);
      if (is_tight(stroke.path) && shift_ * kink > share::slight_corners * tolerance_ && kink < least_trimmed_corner &&
          length > shortest_block() / 2 && strokes_.back().path.length() > 3 * length) {
        Stroke line = strokes_.back();
        line.path = {stroke.path.start - length * heading, stroke.path.start};
        line.lift.reset();
        strokes_.back().path = stretched(strokes_.back().path, line.path.start).path;
        strokes_.push_back(line);
      }
      strokes_.push_back(stroke);
    }
  }

  void drop_crumbs() {
    const std::optional<CutMove> last_lift = std::exchange(lift_, std::nullopt);
    std::vector<Stroke> all = std::exchange(strokes_, {});
    for (std::size_t i = 0; i < all.size(); ++i) {
      Stroke& stroke = all[i];
      if (!stroke.lift) stroke.lift = lift_;
      lift_.reset();
      const Segment& path = stroke.path;
      Stroke* const last = strokes_.empty() ? nullptr : &strokes_.back();
      Stroke* const next = i + 1 < all.size() ? &all[i + 1] : nullptr;
      const bool goes = path.length() < shortest_block() && take_in(last, next, path);
      goes ? leave_out(stroke) : strokes_.push_back(stroke);
    }
    if (last_lift) lift_ = last_lift;
  }

  bool take_in(Stroke* last, Stroke* next, const Segment& crumb) const {
    if (last == nullptr || next == nullptr) return take_in_an_end(last, next, crumb);
    const bool last_is_tight = is_tight(last->path);
    if (!last_is_tight && !is_tight(next->path))
      return meet(*last, *next, {crumb.start, crumb.end, crumb.midpoint()}, &crumb);
    Stroke& tight = last_is_tight ? *last : *next;
    const double bulge = std::tan((tight.path.sweep() + crumb.sweep()) / 4);
    const Segment both =
        last_is_tight ? Segment{tight.path.start, crumb.end, bulge} : Segment{crumb.start, tight.path.end, bulge};
    const double error =
        std::max(both.distance_to(last_is_tight ? crumb.start : crumb.end), both.distance_to(tight.path.midpoint()));
    if (tight.bent + error > share::reshaping * tolerance_) return false;
    tight.path = both;
    tight.bent += error;
    return true;
  }

  bool take_in_an_end(Stroke* last, Stroke* next, const Segment& end) const {
    if (last == nullptr && next == nullptr) return false;
    const Stretched longer =
        last != nullptr ? stretched(last->path, end.end) : stretched(next->path.reversed(), end.start);
    Stroke& stroke = last != nullptr ? *last : *next;
    if (!(stroke.bent + longer.error <= share::reshaping * tolerance_)) return false;
    stroke.path = last != nullptr ? longer.path : longer.path.reversed();
    stroke.bent += longer.error;
    return true;
  }

  /// Flattens an inner arc until what the tool's centre runs of it outlasts the rounding, its neighbours' too.
  void widen(std::size_t i) {
    Segment& path = strokes_[i].path;
    const double sweep = side_ * path.sweep();
    if (shift_ == 0 || sweep <= 0 || sweep > pi) return;
    double shortest = path.chord();
    if (i > 0) shortest = std::min(shortest, strokes_[i - 1].path.chord());
    if (i + 1 < strokes_.size()) shortest = std::min(shortest, strokes_[i + 1].path.chord());
    constexpr double digits_to_spare = 8;
    const double wanted = digits_to_spare * digit_ * shift_ / shortest / sweep;
    const double affordable = share::reshaping * tolerance_ / (1 / std::cos(sweep / 2) - 1);
    const double radius = shift_ + std::max(digits_to_spare * digit_, std::min(wanted, affordable));
    if (path.radius() < radius) path.bulge = side_ * std::tan(std::asin(path.chord() / (2 * radius)) / 2);
  }

  void write(Cut& cut) const {
    std::vector<CutMove>& moves = cut.moves;
    moves.clear();
    const auto add = [&](CutMove move, Vec2 to, double bulge) {
      move.to = {to.x, to.y, move.to.z};
      move.bulge = bulge;
      moves.push_back(move);
    };
    for (const Stroke& stroke : strokes_) {
      if (stroke.lift) add(*stroke.lift, stroke.path.start, 0);
      add(stroke.move, stroke.path.end, stroke.path.bulge);
    }
    const Segment& first = strokes_.front().path;
    const Segment& last = strokes_.back().path;
    if (lift_) add(*lift_, last.end, 0);
    // Controllers end the first move in different places unless it is in line with the next. It must be longer than
    // the radius in the table.
    const double run_up = chain_.settings->radius + 2 * most_wear;
    cut.start = first.start;
    cut.compensated = {chain_.waste_side, first.start - run_up * first.start_direction(),
                       last.end + run_up * last.end_direction()};
    cut.overcut_from = 0;
  }

  const Chain& chain_;
  const Chains& chains_;
  double side_;
  /// From the tool's centre to what is programmed.
  double shift_;
  /// The largest radius that the controller may offset by.
  double reach_;
  double digit_;
  double tolerance_;
  std::vector<Stroke> strokes_;
  /// At the end of the last move that was read.
  Vec2 heading_;
  bool is_after_a_corner_ = false;
  /// One that no stroke has followed yet.
  std::optional<CutMove> lift_;
};

}  // namespace

void compensate(Cut& cut, const Chain& chain, const Chains& chains, double last_digit) {
  Reshaper(chain, chains, last_digit).run(cut);
}

}  // namespace arcpost
