#include "interpret/timing/commanded.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "interpret/timing/blend.hpp"
#include "model/machine/chords.hpp"

namespace arcpost {
namespace {

void append_chords(const Move& arc, double count, std::vector<Move>& out) {
  constexpr double most_chords = 1e5;  // keeps a damaged block from taking all memory
  const int chords = static_cast<int>(std::min(count, most_chords));
  Move chord = arc;
  chord.sweep = 0;
  for (int i = 1; i <= chords; ++i) {
    chord.to = i == chords ? arc.to : arc.point_at(static_cast<double>(i) / chords);
    out.push_back(chord);
    chord.from = chord.to;
  }
}

bool is_level_feed(const Move& move) {
  return !move.rapid && move.is_traced() && move.from.z == move.to.z && move.is_sideways() &&
         (!move.is_arc() || move.plane == plane_xy);
}

/// The part between two fractions of its length.
Move part_of(const Move& move, double from, double to) {
  Move part = move;
  part.from = move.point_at(from);
  part.to = move.point_at(to);
  part.sweep *= to - from;
  part.radius = distance(part.from.xy(), move.centre);
  part.end_radius = distance(part.to.xy(), move.centre);
  return part;
}

/// `whole` is the move before, as it was programmed; what is left of it is the last of `out`.
void append_blended(const Move& whole, const Move& next, const Profile::Machine& machine, std::vector<Move>& out) {
  const double before = whole.length();
  const double after = next.length();
  const double turn = turn_between(whole.heading_at(whole.to, before).xy(), next.heading_at(next.from, after).xy());
  constexpr double least_turn = 1e-3;
  constexpr double reversal = radians(176);
  if (!(std::abs(turn) > least_turn && std::abs(turn) < reversal)) return out.push_back(next);
  const double speed = std::min(std::max(whole.feed, next.feed), machine.rapid) / 60;
  const Blend blend = blend_for({std::abs(turn), std::min(before, after), whole.blending, speed}, machine.acceleration,
                                machine.blocks_per_second);
  const double left = out.back().length();
  if (!(blend.reach > 0 && left > 0)) return out.push_back(next);
  out.back() = part_of(out.back(), 0, std::max(0.0, 1 - blend.reach / left));
  const Move rest = part_of(next, blend.reach / after, 1);
  Move arc = next;
  arc.from = out.back().to;
  arc.to = rest.from;
  arc.plane = plane_xy;
  // Beside an arc, the headings at the blend's ends differ by more or less than at the corner.
  arc.sweep = turn + blend.reach * (whole.sweep / before + next.sweep / after);
  if (std::abs(arc.sweep) < least_turn || std::abs(arc.sweep) > reversal) arc.sweep = 0;
  const Vec2 chord = (arc.to - arc.from).xy();
  if (arc.is_arc()) arc.centre = arc.from.xy() + 0.5 * (chord + left_of(chord) / std::tan(arc.sweep / 2));
  arc.radius = arc.end_radius = distance(arc.from.xy(), arc.centre);
  out.insert(out.end(), {arc, rest});
}

}  // namespace

std::vector<Move> commanded_path(const std::vector<Move>& moves, const Profile& profile) {
  std::vector<Move> path;
  for (std::size_t i = 0; i < moves.size(); ++i) {
    const Move& move = moves[i];
    if (const double chords = move.is_arc() ? chord_count(move.radius, std::abs(move.sweep), profile.arcs) : 0;
        chords > 0) {
      append_chords(move, chords, path);
    } else if (profile.limits.planner == Planner::linuxcnc && i > 0 && moves[i - 1].blending > 0 &&
               moves[i - 1].to == move.from && is_level_feed(moves[i - 1]) && is_level_feed(move)) {
      append_blended(moves[i - 1], move, profile.limits, path);
    } else {
      path.push_back(move);
    }
  }
  return path;
}

std::optional<std::string> doubt_about_motion(const Profile& profile) {
  if (profile.limits.planner != Planner::general || chord_count(1, 1, profile.arcs) > 0 ||
      profile.program.blending.find("{tolerance}") != std::string::npos)
    return std::nullopt;
  return fmt::format(
      "it is not known how far {} rounds corners, so --hold motion holds only the program; set that on the controller",
      profile.name);
}

}  // namespace arcpost
