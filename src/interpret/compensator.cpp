#include "interpret/compensator.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace arcpost {
namespace {

/// In radians: LinuxCNC takes a joint that turns by less for smooth.
constexpr double least_rolled_corner = 0.05;
constexpr double least_sharp_corner = 1e-4;
/// In mm.
constexpr double noise = 1e-7;

/// The whole line or circle that an offset move lies on.
struct Track {
  Vec2 point;  // a circle's centre
  Vec2 heading;
  double radius;  // 0 for a line
};

/// Of the places where two tracks cross, the one nearest to `corner`.
std::optional<Vec2> crossing(Track a, Track b, Vec2 corner) {
  if (a.radius > 0 && b.radius == 0) std::swap(a, b);
  if (b.radius == 0) {
    const double sine = cross(a.heading, b.heading);
    return sine == 0 ? std::nullopt : std::optional(a.point + cross(b.point - a.point, b.heading) / sine * a.heading);
  }
  if (a.radius > 0) {
    // Two circles cross on one line.
    const double apart = distance(a.point, b.point);
    if (apart == 0) return std::nullopt;
    const Vec2 along = (b.point - a.point) / apart;
    a = {a.point + (apart * apart + a.radius * a.radius - b.radius * b.radius) / (2 * apart) * along, left_of(along),
         0};
  }
  const Vec2 foot = a.point + dot(b.point - a.point, a.heading) * a.heading;
  const double half_chord_squared = b.radius * b.radius - norm_squared(foot - b.point);
  if (half_chord_squared < 0) return std::nullopt;
  return foot + std::copysign(std::sqrt(half_chord_squared), dot(corner - foot, a.heading)) * a.heading;
}

void refuse_gouge(Block& block, Severity severity = Severity::refused) {
  block.complain(NoteKind::gouge,
                 "the tool cannot reach into this corner without gouging; use a smaller one, or round the corner",
                 severity);
}

}  // namespace

void Compensator::start(double offset, const Plane& plane) {
  is_on_ = true;
  offset_ = offset;
  plane_ = plane;
}

std::optional<Vec3> Compensator::settle(const Vec3& programmed) {
  const std::optional<Vec2> at = std::exchange(left_at_, std::nullopt);
  return at ? std::optional(plane_.lifted(*at, programmed[plane_.normal])) : std::nullopt;
}

void Compensator::stop(Block& block, std::vector<Move>& out) {
  is_on_ = false;
  if (held_.empty()) return;
  left_at_ = plane_.flat(held_.front().to);
  release(*left_at_, block, out);
}

Vec2 Compensator::heading_of(const Move& move, const Vec3& at) const {
  return unit(move.is_arc() ? move.sweep * left_of(plane_.flat(at) - move.centre) : plane_.flat(move.to - move.from));
}

void Compensator::set_start(Move& move, Vec2 start) const {
  if (move.is_arc()) {
    move.sweep -= turn_between(plane_.flat(move.from) - move.centre, start - move.centre);
    move.radius = distance(start, move.centre);
  }
  move.from = plane_.lifted(start, move.from[plane_.normal]);
}

void Compensator::set_end(Move& move, Vec2 end) const {
  if (move.is_arc()) {
    move.sweep += turn_between(plane_.flat(move.to) - move.centre, end - move.centre);
    move.end_radius = distance(end, move.centre);
  }
  move.to = plane_.lifted(end, move.to[plane_.normal]);
}

void Compensator::add(Move move, Block& block, std::vector<Move>& out) {
  const bool is_sideways = move.is_arc() || distance(plane_.flat(move.from), plane_.flat(move.to)) > noise;
  if (const std::optional<Vec2> start = std::exchange(left_at_, std::nullopt)) {
    if (move.is_arc()) block.complain(NoteKind::arc_unsupported, "the first move after G40 must be straight; add one");
    if (!move.is_arc() && !is_on_) set_start(move, *start);
  }
  if (!is_on_ || offset_ == 0 || (held_.empty() && !is_sideways && !rolls_)) return out.push_back(move);
  if (held_.empty()) return enter(move, block);
  if (!is_sideways) return held_.push_back(move);

  const Vec2 heading = heading_of(move, move.from);
  const Vec2 end_heading = heading_of(move, move.to);
  const Vec2 end = plane_.flat(move.to);
  const bool is_too_tight = move.is_arc() && offset_ * move.sweep > 0 && move.radius <= std::abs(offset_) + noise;
  if (is_too_tight) {
    // In an arc of just its own size, the tool turns on the spot.
    if (move.radius < std::abs(offset_) - noise)
      block.complain(NoteKind::gouge, "the arc is no larger than the tool that runs inside it; use a smaller tool");
    move.sweep = 0;
  }
  set_start(move, plane_.flat(move.from) + offset_ * left_of(heading));
  set_end(move, end + offset_ * left_of(end_heading));
  const double sweep = move.sweep;
  turn_corner(move, heading, block, out);
  held_.assign(1, move);
  held_sweep_ = sweep;
  holds_the_entry_ = is_too_tight;
  corner_ = end;
  heading_ = end_heading;
}

void Compensator::enter(Move move, Block& block) {
  corner_ = plane_.flat(move.to);
  const Vec2 start = plane_.flat(move.from);
  const bool is_short = distance(start, corner_) < std::abs(offset_) - noise;
  if (is_short && move.is_traced() && rolls_)
    block.complain(NoteKind::gouge,
                   "the move that starts compensation must be longer than the tool's radius; start farther away");
  if (move.is_arc() && !rolls_)
    block.complain(NoteKind::arc_unsupported, "compensation cannot start on an arc; start it on a line");
  if (move.is_arc() && offset_ * move.sweep > 0 && move.radius <= std::abs(offset_))
    block.complain(NoteKind::gouge, "the arc is no larger than the tool that runs inside it; use a smaller tool");
  heading_ = move.is_arc() || start != corner_ ? heading_of(move, move.to) : Vec2{1, 0};
  const Vec2 end = corner_ + offset_ * left_of(heading_);
  move.to = plane_.lifted(end, move.to[plane_.normal]);
  // An arc is bent so as to leave the tool's own place, and still end on its heading.
  const double aside = dot(start - end, left_of(heading_));
  if (move.is_arc() && aside * move.sweep <= 0 && rolls_)
    block.complain(NoteKind::gouge,
                   "this arc is too short to start compensation on, and becomes a loop; start it on a line",
                   Severity::wrong);
  if (move.is_arc() && std::abs(aside) > noise) {
    move.centre = end + norm_squared(start - end) / (2 * aside) * left_of(heading_);
    move.radius = move.end_radius = distance(end, move.centre);
    const double angle = turn_between(start - move.centre, end - move.centre);
    move.sweep = angle * move.sweep > 0 ? angle : angle + std::copysign(2 * pi, move.sweep);
  } else {
    move.sweep = 0;
  }
  held_.assign(1, move);
  held_sweep_ = move.sweep;
  holds_the_entry_ = true;
}

void Compensator::turn_corner(Move& next, Vec2 heading, Block& block, std::vector<Move>& out) {
  const Move last = held_.front();
  const Vec2 end = plane_.flat(last.to);
  const Vec2 start = plane_.flat(next.from);
  if (holds_the_entry_ && !rolls_) return release(start, block, out);
  const double least = rolls_ ? least_rolled_corner : least_sharp_corner;
  // Positive at an outer corner, as which a turn straight back counts unless an arc curls away from the tool.
  double outward = turn_between(heading_, heading) * (offset_ > 0 ? -1 : 1);
  if (outward < least - pi) outward += 2 * pi;
  const bool curls_in = outward > pi - least && (last.sweep * offset_ < 0 || next.sweep * offset_ < 0) && last.is_arc();
  if (outward < -least || curls_in) {
    const auto track = [&](const Move& move, Vec2 through, Vec2 way) {
      return move.is_arc() ? Track{move.centre, {}, distance(through, move.centre)} : Track{through, way, 0};
    };
    const std::optional<Vec2> meeting = crossing(track(last, end, heading_), track(next, start, heading), corner_);
    if (!meeting) refuse_gouge(block);
    release(meeting.value_or(end), block, out);
    return set_start(next, meeting.value_or(end));
  }
  if (outward <= least) {
    release(end, block, out, Severity::wrong);
    return set_start(next, end);
  }
  const double run_on = rolls_ ? 0 : std::abs(offset_) * std::tan(std::min(outward, pi / 2) / 2);
  const std::array<Vec2, 2> sharp{end + run_on * heading_, start - run_on * heading};
  // LinuxCNC does not look for a gouge before a smooth joint or an outer corner's arc, and so makes it.
  release(last.is_arc() ? end : sharp[0], block, out, rolls_ && next.is_arc() ? Severity::wrong : Severity::refused);
  Move link = next;
  link.to = plane_.lifted(last.is_arc() ? end : sharp[0], next.from[plane_.normal]);
  link.sweep = 0;
  const auto go_to = [&](Vec2 point) {
    link.from = std::exchange(link.to, plane_.lifted(point, link.to[plane_.normal]));
    if (norm(link.to - link.from) > noise) out.push_back(link);
  };
  if (rolls_ && !next.rapid) {
    link.plane = plane_;
    link.centre = corner_;
    link.radius = link.end_radius = std::abs(offset_);
    link.sweep = offset_ > 0 ? -outward : outward;
  }
  if (!rolls_) {
    for (const Vec2 point : sharp) go_to(point);
  }
  if (rolls_ || next.is_arc()) return go_to(start);
  set_start(next, sharp[1]);
}

void Compensator::release(Vec2 end, Block& block, std::vector<Move>& out, Severity of_a_gouge) {
  Move& last = held_.front();
  set_end(last, end);
  // Cut back from both ends, a move may come to run the other way.
  const bool is_reversed =
      held_sweep_ != 0 ? last.sweep * held_sweep_ <= 0 : dot(plane_.flat(last.to - last.from), heading_) < -noise;
  if (is_reversed && (!holds_the_entry_ || held_sweep_ != 0)) refuse_gouge(block, of_a_gouge);
  for (Move& move : held_) {
    if (&move != &last) {
      set_start(move, end);
      set_end(move, end);
    }
    out.push_back(move);
  }
  held_.clear();
}

}  // namespace arcpost
