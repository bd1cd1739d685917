#include "post/rounder.hpp"

#include "base/number.hpp"
#include "engine/geometry/box.hpp"
#include "model/machine/chords.hpp"

namespace arcpost {
namespace {

/// A chord this many steps long cannot be rounded onto or behind its start.
constexpr double steps_in_a_chord = 4;
/// Ten times the angle under which Grbl takes an arc for a whole circle.
constexpr double least_sweep = 5e-6;
constexpr double largest_bulge = 1.5;  // 225°
/// 120°: towards half a turn, R says less and less about the centre.
constexpr double largest_bulge_by_radius = 0.578;

}  // namespace

double Rounder::on_grid(double mm) const { return rounded(mm / precision_.mm_per_unit, precision_.decimals); }

void Rounder::round(const MeantMove& move, const Vec3& from, const Vec3& to, double slack,
                    std::vector<PrintedMove>& out) const {
  const Segment& meant = move.flat;
  const double unit = precision_.mm_per_unit;
  const Segment shifted{unit * move.plane.flat(from), unit * move.plane.flat(to), meant.bulge};
  const double end_error =
      std::sqrt(std::max(norm_squared(shifted.start - meant.start), norm_squared(shifted.end - meant.end)));
  const double sagitta = meant.sagitta();
  PrintedMove printed{.to = to,
                      .meant_middle = move.plane.lifted(meant.midpoint(), (move.from_height + move.to_height) / 2),
                      .meant_end = move.plane.lifted(meant.end, move.to_height)};

  // An arc that bulges by less than the rounding says nothing that a line does not.
  if (sagitta > precision_.step / 8) {
    const double bulge = std::abs(meant.bulge);
    if (bulge > (arcs_.form == ArcForm::radius ? largest_bulge_by_radius : largest_bulge))
      return split(move, 0.5, from, to, slack, out);
    if (const double fraction = arcs_.quadrants ? first_quadrant_end(meant) : 1; fraction < 1)
      return split(move, fraction, from, to, slack, out);
    const double chord = shifted.chord();
    const double radius = chord * (1 + bulge * bulge) / (4 * bulge);
    const bool is_level = from[move.plane.normal] == to[move.plane.normal];
    if (arcs_.available && !move.lines_only && (is_level || arcs_.helix) &&
        chord >= steps_in_a_chord * (precision_.step + precision_.noise) && 4 * bulge >= least_sweep &&
        radius >= 0.9 * precision_.smallest_radius && radius <= 1.001 * precision_.largest_radius) {
      // Moving the ends moves the rest of an arc by up to 1 / cos(sweep / 4) times as much.
      printed.error =
          end_error * std::sqrt(1 + bulge * bulge) + precision_.noise +
          (arcs_.form == ArcForm::radius ? choose_radius(shifted, printed) : choose_centre(shifted, printed));
      // The firmware counts its chords from the printed arc, which may be a little shorter.
      constexpr double shortened = 0.99;
      const double chords = precision_.counts_chords ? chord_error(radius, shortened * std::abs(meant.sweep()), arcs_) /
                                                           (shortened * shortened)
                                                     : 0;
      printed.error += precision_.blending + chords;
      printed.turn = meant.bulge > 0 ? 1 : -1;
      if (printed.error <= slack) return out.push_back(printed);
      if (bulge > 0.1 && chords < slack / 2)
        return split(move, 0.5, from, to, slack, out);  // a shorter arc is moved less
    }
  }
  printed.turn = 0;
  printed.error = end_error + sagitta + precision_.noise + precision_.blending;
  if (printed.error > slack && sagitta > precision_.step / 8) {
    // Equal chords, as few as fit: a sagitta falls with the square of the length.
    const double room = std::max(slack - precision_.noise - precision_.blending - precision_.step * std::sqrt(0.5),
                                 precision_.step / 8);
    const double chords = std::max(2.0, std::ceil(std::abs(meant.sweep()) * std::sqrt(meant.radius() / (8 * room))));
    MeantMove flattened = move;
    flattened.lines_only |= precision_.counts_chords;
    return split(flattened, std::floor(chords / 2) / chords, from, to, slack, out);
  }
  if (to != from) out.push_back(printed);
}

void Rounder::split(const MeantMove& move, double fraction, const Vec3& from, const Vec3& to, double slack,
                    std::vector<PrintedMove>& out) const {
  const Segment first = move.flat.part(0, fraction);
  const double height = move.from_height + fraction * (move.to_height - move.from_height);
  Vec3 joint = on_grid(move.plane.lifted(first.end, height));
  if (from[move.plane.normal] == to[move.plane.normal]) joint[move.plane.normal] = to[move.plane.normal];
  round({move.plane, first, move.from_height, height, move.lines_only}, from, joint, slack, out);
  round({move.plane, move.flat.part(fraction, 1), height, move.to_height, move.lines_only}, joint, to, slack, out);
}

double Rounder::first_quadrant_end(const Segment& arc) const {
  // An arc crosses an axis through its centre where it heads along the other axis.
  const double quarters = std::copysign(1.0, arc.bulge) * angle_of(arc.start_direction()) / (pi / 2);
  const double margin = precision_.step / arc.radius() / (pi / 2);  // a crossing this near an end is rounded onto it
  const double ahead = std::floor(quarters + margin) + 1 - quarters;
  const double sweep = std::abs(arc.sweep()) / (pi / 2);
  return ahead < sweep - margin ? ahead / sweep : 1;
}

double Rounder::choose_centre(const Segment& arc, PrintedMove& printed) const {
  const Vec2 origin = arcs_.form == ArcForm::absolute ? Vec2{} : arc.start;
  const Vec2 wanted = (arc.centre() - origin) / precision_.step;
  const Vec2 nearest{std::rint(wanted.x), std::rint(wanted.y)};
  const Vec2 other = nearest + Vec2{std::copysign(1.0, wanted.x - nearest.x), std::copysign(1.0, wanted.y - nearest.y)};
  // The unit radii at the two ends differ by this. A shift of the centre changes the difference of the radii by
  // its product with it, and moves the arc by at most its length times `lever`.
  const Vec2 spread = arc.curvature() * (arc.end - arc.start);
  const double lever = std::abs(arc.bulge) > 1 ? 2 : norm(spread);
  const double allowed_mismatch = arcs_.mismatch > 0 ? arcs_.mismatch / 2 / precision_.step : infinity;
  double least_cost = infinity;
  double error = infinity;
  for (const Vec2 candidate : {nearest, Vec2{other.x, nearest.y}, Vec2{nearest.x, other.y}, other}) {
    const double mismatch = std::abs(dot(candidate - wanted, spread));
    const double moved = norm(candidate - wanted) * lever;
    if (mismatch > allowed_mismatch || moved + mismatch >= least_cost) continue;
    least_cost = moved + mismatch;
    error = moved * precision_.step;
    printed.centre = candidate / powers_of_ten[precision_.decimals];
  }
  return error;
}

double Rounder::choose_radius(const Segment& arc, PrintedMove& printed) const {
  printed.radius = on_grid(arc.radius());
  const double radius = printed.radius * precision_.mm_per_unit;
  const double half_chord = arc.chord() / 2;
  if (radius <= half_chord + precision_.step) return infinity;
  return std::abs(half_chord * half_chord / (radius + std::sqrt(radius * radius - half_chord * half_chord)) -
                  arc.sagitta());
}

}  // namespace arcpost
