#include "interpret/timing/timing.hpp"

#include <algorithm>
#include <utility>

#include "engine/geometry/box.hpp"
#include "interpret/timing/blend.hpp"
#include "model/machine/chords.hpp"

namespace arcpost {
namespace {

constexpr double per_second = 1.0 / 60;
/// In seconds: LinuxCNC runs a piece that takes less at one even acceleration.
constexpr double linuxcnc_ramp = 0.01;

double largest_part(const Vec3& vector) {
  return std::max({std::abs(vector.x), std::abs(vector.y), std::abs(vector.z)});
}

/// Averaged round a circle, what the limits of two axes give along it.
constexpr double round_a_circle = 1.11;

}  // namespace

Timing::Timing(const Profile& profile)
    : machine_(profile.limits),
      arcs_(profile.arcs),
      feeds_rapids_(profile.feeds_its_rapids()),
      legs_(machine_.look_ahead, machine_.planner == Planner::linuxcnc ? linuxcnc_ramp : 0) {}

void Timing::add(const Move& move, double length) {
  if (!(length > 0)) return;
  legs_.move_to_line(move.line);
  if (machine_.planner != Planner::linuxcnc) {
    add_by_deviation(move, length);
  } else if (move.merging > 0 && !move.rapid && !move.is_arc()) {
    merge(move);
  } else {
    end_merging();
    add_to_linuxcnc(move, length);
  }
  if (move.stops) stop(0);
}

void Timing::stop(double seconds) {
  end_merging();
  // It has kept half of the acceleration for an overlap that does not come.
  if (machine_.planner == Planner::linuxcnc && previous_.blending > 0) halve_the_last();
  legs_.stop(seconds);
}

double Timing::wanted_speed(const Move& move) const {
  if (move.rapid && feeds_rapids_ && move.feed > 0) return per_second * std::min(move.feed, machine_.rapid);
  if (move.rapid || move.feed <= 0) return per_second * machine_.rapid;
  return per_second * (machine_.feed > 0 ? std::min(move.feed, machine_.feed) : move.feed);
}

double Timing::speed_at_joint(double cosine, double acceleration, double shorter) const {
  // The speed round a circle that passes within the junction deviation of the corner.
  const double half_cosine = std::sqrt(std::clamp((1 + cosine) / 2, 0.0, 1.0));
  if (half_cosine >= 1) return infinity;
  const double by_deviation = acceleration * machine_.junction_deviation * half_cosine / (1 - half_cosine);
  // These two also see the curve that short moves stand for: Marlin where they are under 1 mm and turn by under 45°.
  const bool sees_a_curve = machine_.planner == Planner::klipper ||
                            (machine_.planner == Planner::marlin && shorter < 1 && cosine > std::sqrt(0.5));
  if (!sees_a_curve) return by_deviation;
  return std::min(by_deviation, acceleration * shorter * half_cosine / (2 * std::sqrt(1 - half_cosine * half_cosine)));
}

void Timing::add_by_deviation(const Move& move, double length) {
  const Vec3 heading = move.heading_at(move.from, length);
  const bool by_axis = machine_.planner == Planner::grbl;
  const double stretch = !by_axis ? 1 : (move.is_arc() ? round_a_circle : 1 / largest_part(heading));
  const bool has_chords = move.is_arc() && machine_.planner != Planner::general;
  const double chords = has_chords ? chord_count(move.radius, std::abs(move.sweep), arcs_) : 0;
  double speed = wanted_speed(move);
  if (by_axis) speed = move.rapid ? stretch * speed : std::min(speed, stretch * per_second * machine_.rapid);
  speed = std::min(speed, length * machine_.blocks_per_second);
  Leg leg{length, speed * speed, 0, stretch * machine_.acceleration, std::max(1.0, chords)};
  if (move.is_arc() && chords == 0) leg.top = std::min(leg.top, machine_.acceleration * move.radius);
  if (chords > 1)
    leg.top = std::min(leg.top, speed_at_joint(std::cos(move.sweep / chords), leg.acceleration, length / chords));
  if (const Leg* last = legs_.last()) {
    const Vec3 change = heading - previous_.heading;
    const double across = by_axis && change != Vec3{} ? norm(change) / largest_part(change) : 1;
    leg.entry = std::min({leg.top, last->top,
                          speed_at_joint(dot(previous_.heading, heading), across * machine_.acceleration,
                                         std::min(previous_.length, length / leg.blocks))});
  }
  legs_.add(leg);
  previous_ = {move.is_arc() ? move.heading_at(move.to, length) : heading, length / leg.blocks};
}

void Timing::add_to_linuxcnc(const Move& move, double length) {
  const Vec3 heading = move.heading_at(move.from, length);
  const double fastest = per_second * machine_.rapid;
  double most_speed = fastest;
  double acceleration = machine_.acceleration;
  if (move.is_arc()) {
    // What turning at its top speed would take is kept from speeding up, whatever the feed.
    most_speed = std::min(fastest, std::sqrt(turning_share * acceleration * move.radius));
    const double turning = most_speed * most_speed / move.radius;
    acceleration = std::sqrt(acceleration * acceleration - turning * turning);
  } else {
    acceleration /= largest_part(heading);
  }
  most_speed = std::min(most_speed, length * machine_.blocks_per_second);
  const double speed = std::min(wanted_speed(move), most_speed);
  Previous next{move.is_arc() ? move.heading_at(move.to, length) : heading,
                length,
                speed,
                most_speed,
                move.blending,
                move.rapid,
                move.sweep,
                move.plane};
  Leg leg{length, speed * speed, 0, acceleration};
  if (const Leg* last = legs_.last(); last != nullptr && previous_.rapid == move.rapid)
    is_gentle(next, heading) ? void(leg.entry = std::min(leg.top, last->top)) : join_on_linuxcnc(next, heading, leg);
  legs_.add(leg);
  previous_ = next;
}

bool Timing::is_gentle(const Previous& next, const Vec3& heading) const {
  if (previous_.sweep != 0 || next.sweep != 0) return false;
  const Vec3 change = heading - previous_.heading;
  const double turn_squared = dot(change, change);
  const double speed = std::max(previous_.speed, next.speed);
  // Its blend is this long, or lasts a period, and must fit both moves and the tolerance.
  const double wanted_radius = speed * speed / (turning_share * machine_.acceleration);
  const double least_length = speed / machine_.blocks_per_second;
  const double length_squared = std::max(wanted_radius * wanted_radius * turn_squared, least_length * least_length);
  const double shorter = std::min(previous_.length, next.length);
  constexpr double shallow = 0.04;  // of the turn's square
  return turn_squared < shallow && length_squared < shorter * shorter &&
         length_squared * turn_squared < 64 * previous_.blending * previous_.blending;
}

void Timing::join_on_linuxcnc(Previous& next, const Vec3& heading, Leg& leg) {
  Leg& last = *legs_.last();

  // A kink may take this share of an axis's acceleration for one period.
  constexpr double kink_share = 0.1;
  const Vec3 change = heading - previous_.heading;
  const double most_speed = std::max(previous_.most_speed, next.most_speed);
  const double share = (most_speed * machine_.blocks_per_second + leg.acceleration) * largest_part(change) /
                       machine_.acceleration * (previous_.sweep != 0 || next.sweep != 0 ? 2 : 1);
  if (share < kink_share) {
    leg.entry = std::min(leg.top, last.top);
    leg.acceleration *= 1 - share;
    return;
  }
  constexpr double reversal = 1.999;  // the chord of a turn of 176°
  const double chord = norm(change);
  if (previous_.blending == 0 || chord > reversal) return;
  const auto leaves_its_plane = [&](const Previous& move) {
    constexpr double level = 1e-4;
    return move.sweep != 0 &&
           std::max(std::abs(heading[move.plane.normal]), std::abs(previous_.heading[move.plane.normal])) > level;
  };
  if (leaves_its_plane(previous_) || leaves_its_plane(next)) return overlap(next, chord, leg);
  const double half_turn = chord < 0.2 ? chord / 2 * (1 + chord * chord * (1.0 / 24)) : std::asin(chord / 2);
  // An arc that bends the way of the corner is taken for a chord of its end, which sharpens the corner.
  const auto sharpening = [&](const Previous& move, double part) {
    const bool bends_with_it =
        move.sweep != 0 && move.sweep * cross(move.plane.flat(previous_.heading), move.plane.flat(heading)) > 0;
    return bends_with_it ? std::min(part * std::abs(move.sweep), pi / 2 - half_turn) / 4 : 0;
  };
  const double turn = 2 * half_turn + sharpening(previous_, 2.0 / 3) + sharpening(next, 1.0 / 3);
  const Blend blend = blend_for(
      {turn, std::min(previous_.length, next.length), previous_.blending, std::max(previous_.speed, next.speed)},
      machine_.acceleration, machine_.blocks_per_second);
  if (most_speed * kink_share > blend.speed * share) {
    const double through_the_kink = most_speed * kink_share / share;
    leg.entry = std::min({leg.top, last.top, through_the_kink * through_the_kink});
    leg.acceleration *= 1 - kink_share;
    last.acceleration *= 1 - kink_share;
    return;
  }
  const double top = blend.speed * blend.speed;
  leg.entry = std::min(top, leg.top);
  leg.length = std::max(0.0, leg.length - blend.reach);
  last.length = std::max(0.0, last.length - blend.reach);
  legs_.add({blend.length, top, std::min(top, last.top), machine_.acceleration / 2});
}

void Timing::halve_the_last() {
  if (Leg* last = legs_.last(); last != nullptr && !std::exchange(previous_.is_halved, true)) last->acceleration /= 2;
}

void Timing::overlap(Previous& next, double chord, Leg& leg) {
  halve_the_last();
  next.is_halved = true;
  leg.acceleration /= 2;
  const Leg& last = *legs_.last();
  const double acceleration = std::min(last.acceleration, leg.acceleration);
  const double shorter = std::min(previous_.length, next.length);
  const double tolerance = std::min(previous_.blending, shorter / 4);
  // The next sets off once the last is down to this speed, which saves as much as passing the corner at half of it.
  leg.entry = std::min({last.top, leg.top, acceleration * shorter, 8 * acceleration * tolerance / chord}) / 4;
}

void Timing::merge(const Move& move) {
  constexpr std::size_t most_merged = 100;
  const auto lies_near = [&](const Vec3& point) {
    return squared_distance_to_chord(point, merged_->from, move.to) <= move.merging * move.merging;
  };
  if (merged_ && (merged_->feed != move.feed || merged_points_.size() > most_merged ||
                  !std::ranges::all_of(merged_points_, lies_near)))
    end_merging();
  if (!merged_) merged_ = move;
  merged_->to = move.to;
  merged_points_.push_back(move.to);
}

void Timing::end_merging() {
  if (!merged_) return;
  if (merged_->from != merged_->to) add_to_linuxcnc(*merged_, merged_->length());
  merged_.reset();
  merged_points_.clear();
}

}  // namespace arcpost
