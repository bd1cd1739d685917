#include "interpret/arc.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"

namespace arcpost {
namespace {

constexpr char centre_letter(std::size_t axis) { return static_cast<char>('I' + axis); }
constexpr char axis_letter(std::size_t axis) { return static_cast<char>('X' + axis); }

/// LinuxCNC's: ends nearer than this make a whole circle.
constexpr double same_end = 1e-8;

/// The size of the sweep, from just over 0 to a whole turn, as the block says it.
double written_sweep(Vec2 start_radius, Vec2 end_radius, bool clockwise, bool closes) {
  const double angle = turn_between(start_radius, end_radius) * (clockwise ? -1 : 1);
  return closes ? 2 * pi : (angle > 0 ? angle : angle + 2 * pi);
}

/// The same as a firmware finds it, which rebuilds the end radius from a rounded centre.
template <typename Real>
double firmware_sweep(Vec2 from, Vec2 to, Vec2 offset, bool clockwise, SweepRule rule) {
  const Real start_x = -static_cast<Real>(offset.x);
  const Real start_y = -static_cast<Real>(offset.y);
  const Real end_x = static_cast<Real>(to.x) - (static_cast<Real>(from.x) - start_x);
  const Real end_y = static_cast<Real>(to.y) - (static_cast<Real>(from.y) - start_y);
  double angle = std::atan2(start_x * end_y - start_y * end_x, start_x * end_x + start_y * end_y);
  if (rule == SweepRule::klipper) {
    if (angle < 0) angle += 2 * pi;
    if (clockwise) angle -= 2 * pi;
    return angle == 0 && from == to ? 2 * pi : std::abs(angle);
  }
  if (clockwise) angle = -angle;
  if (rule == SweepRule::marlin) {
    constexpr double marlin_same_end = 1e-6;
    if (std::max(std::abs(to.x - from.x), std::abs(to.y - from.y)) <= marlin_same_end) return 2 * pi;
    return angle >= 0 ? angle : angle + 2 * pi;
  }
  constexpr double grbl_least_angle = 5e-7;
  return angle <= grbl_least_angle ? angle + 2 * pi : angle;
}

class ArcResolver {
 public:
  ArcResolver(Block& block, const ArcSetting& setting, const Profile& profile, Move& move)
      : block_(block),
        setting_(setting),
        rules_(profile.arcs),
        profile_(profile),
        move_(move),
        from_(move.plane.flat(move.from)),
        to_(move.plane.flat(move.to)) {}

  void resolve() {
    const bool by_radius = block_.has('R') && rules_.radius_form != RadiusForm::ignored;
    if (!(by_radius ? centre_from_radius() : centre_from_offsets())) return;
    move_.radius = distance(from_, move_.centre);
    const double end_radius = distance(to_, move_.centre);
    if (!by_radius && !radii_agree(move_.radius, end_radius)) return;
    move_.end_radius = rules_.spirals ? end_radius : move_.radius;
    const double turns = rules_.turns && block_.has('P') ? std::clamp(std::rint(block_['P']), 1.0, 1e9) : 1;
    if (block_.sweep) return void(move_.sweep = *block_.sweep);
    move_.sweep = (sweep() + 2 * pi * (turns - 1)) * (setting_.clockwise ? -1 : 1);
  }

 private:
  [[nodiscard]] double word(char letter) const {
    return block_.has(letter) ? block_[letter] * setting_.mm_per_unit : 0;
  }
  [[nodiscard]] float single_word(char letter) const {
    return block_.has(letter) ? block_.single[letter - 'A'] * static_cast<float>(setting_.mm_per_unit) : 0;
  }

  bool centre_from_offsets() {
    const auto offset_along = [&](std::size_t axis) {
      const char letter = centre_letter(axis);
      const bool is_absolute =
          block_.has(letter) && (setting_.absolute_centres || (block_.absolute & letter_bit(letter)) != 0);
      return word(letter) + (is_absolute ? setting_.offset[axis] - move_.from[axis] : 0);
    };
    offset_ = {offset_along(move_.plane.first), offset_along(move_.plane.second)};
    move_.centre = from_ + offset_;
    if (profile_.numbers.float32 && !setting_.absolute_centres)
      offset_ = {single_word(centre_letter(move_.plane.first)), single_word(centre_letter(move_.plane.second))};
    if (offset_ != Vec2{} || rules_.mismatch > 0) return true;
    block_.complain(NoteKind::arc_centre, "the centre is the start point, so the arc has no radius; mend the centre");
    return false;
  }

  bool centre_from_radius() {
    const double radius = std::abs(word('R'));
    const double half_chord = distance(from_, to_) / 2;
    if (half_chord == 0) {
      block_.complain(NoteKind::arc_mismatch,
                      "R cannot give an arc that ends where it starts; give the centre, or two halves");
      return false;
    }
    if (radius == 0 && half_chord <= rules_.radius_slack) {
      block_.complain(NoteKind::arc_radius, "R is 0, so the controller's centre is not a number; write a line instead",
                      Severity::wrong);
      return false;
    }
    bool falls_short =
        half_chord - radius > rules_.radius_slack + rules_.radius_slack_share * half_chord + 1e-12 * half_chord;
    if (profile_.numbers.float32 && rules_.radius_slack + rules_.radius_slack_share == 0) {
      const auto x = static_cast<float>(setting_.single_to.x - setting_.single_from.x);
      const auto y = static_cast<float>(setting_.single_to.y - setting_.single_from.y);
      falls_short = 4 * single_word('R') * single_word('R') - x * x - y * y < 0;
    }
    if (falls_short && (rules_.radius_form == RadiusForm::checked || half_chord - radius > noticeable)) {
      const bool is_refused = rules_.radius_form == RadiusForm::checked;
      block_.complain(NoteKind::arc_radius,
                      fmt::format("a radius of {} mm does not reach across the chord of {} mm; give the centre instead",
                                  plain_number(radius, 5), plain_number(2 * half_chord, 5)),
                      is_refused ? Severity::refused : Severity::wrong);
      if (is_refused) return false;
    }
    const double height = std::sqrt(std::max(0.0, radius * radius - half_chord * half_chord));
    move_.centre =
        0.5 * (from_ + to_) + (setting_.clockwise == (block_['R'] > 0) ? -height : height) * left_of(unit(to_ - from_));
    offset_ = move_.centre - from_;
    return true;
  }

  bool radii_agree(double start, double end) {
    if (std::min(start, end) < rules_.refused_radius) {
      block_.complain(NoteKind::arc_radius,
                      fmt::format("the radius is under {} mm; write a line instead", rules_.refused_radius));
      return false;
    }
    double difference = std::abs(end - start);
    if (profile_.numbers.float32) {
      const auto x = static_cast<float>(setting_.single_to.x - setting_.single_from.x) - static_cast<float>(offset_.x);
      const auto y = static_cast<float>(setting_.single_to.y - setting_.single_from.y) - static_cast<float>(offset_.y);
      difference = std::abs(std::sqrt(x * x + y * y) - static_cast<float>(norm(offset_)));
    }
    const bool own_inch_rule = setting_.mm_per_unit != 1 && rules_.mismatch_inch > 0;
    const double allowed = own_inch_rule ? rules_.mismatch_inch : rules_.mismatch;
    const bool is_refused =
        allowed > 0 && difference > allowed &&
        (difference > rules_.mismatch_share * (rules_.spirals ? std::max(start, end) : start) ||
         (rules_.mismatch_most > 0 && difference > rules_.mismatch_most * allowed / rules_.mismatch));
    // Firmware that never refuses jumps to the end point instead.
    if (is_refused || (allowed == 0 && difference > noticeable)) {
      block_.complain(
          NoteKind::arc_mismatch,
          fmt::format("the radius is {} mm at the start and {} mm at the end; mend the centre, or print more decimals",
                      plain_number(start, 5), plain_number(end, 5)),
          is_refused ? Severity::refused : Severity::wrong);
      block_.problems.back().is_beyond_doubt = difference > noticeable;
      // By a rule that is only a guess, the arc is still traced.
      if (difference <= noticeable && profile_.codes.unconfirmed.find("arc_mismatch") != std::string::npos) return true;
    }
    if (is_refused || profile_.dialect != Dialect::sinumerik || difference == 0 || from_ == to_) return !is_refused;
    // It moves the centre onto the chord's bisector, but by no more than this angle as seen from the start.
    constexpr double farthest_shift = radians(1.8);
    const Vec2 along = unit(to_ - from_);
    const Vec2 corrected = move_.centre + dot(0.5 * (from_ + to_) - move_.centre, along) * along;
    const bool is_too_far = std::abs(turn_between(move_.centre - from_, corrected - from_)) > farthest_shift;
    if (is_too_far)
      block_.complain(NoteKind::arc_mismatch,
                      "the centre would have to move too far to make the radii agree; write a line instead");
    move_.centre = corrected;
    move_.radius = distance(from_, corrected);
    return !is_too_far;
  }

  double sweep() {
    const Vec2 gap = to_ - from_;
    const bool closes = std::max(std::abs(gap.x), std::abs(gap.y)) <= same_end;
    const double written = written_sweep(from_ - move_.centre, to_ - move_.centre, setting_.clockwise, closes);
    double actual = written;
    // Only near no turn or a whole one can rounding change a sweep by much.
    const bool is_doubtful = std::min(written, 2 * pi - written) * move_.radius < 1 + 1e-5 * move_.radius;
    if (rules_.sweep_rule != SweepRule::exact && is_doubtful) {
      // grblHAL holds its numbers in single precision, and works out the sweep in double.
      const bool is_single = profile_.numbers.float32;
      actual =
          (is_single && rules_.sweep_rule != SweepRule::grblhal
               ? firmware_sweep<float>
               : firmware_sweep<double>)(is_single ? setting_.single_from : from_, is_single ? setting_.single_to : to_,
                                         offset_, setting_.clockwise, rules_.sweep_rule);
    } else if (profile_.numbers.float32 && setting_.single_from == setting_.single_to) {
      actual = 2 * pi;
    }
    if (move_.radius == 0) return 0;
    if (actual < written - pi) {
      block_.complain(
          NoteKind::skipped_circle,
          "this circle is accepted and then skipped, as its sweep rounds to nothing; write it as two halves",
          Severity::wrong);
    } else if (actual > written + pi) {
      block_.complain(NoteKind::stray_turn,
                      "this short arc is run as a whole circle, as its sweep is lost in rounding; write a line instead",
                      Severity::wrong);
    } else if (!closes && written > 1.9 * pi && norm(gap) <= rounding_gap) {
      block_.complain(NoteKind::stray_turn,
                      fmt::format("this arc ends {} mm behind its start, so it makes almost a whole turn; write a "
                                  "line, or two halves if a circle is meant",
                                  plain_number(norm(gap), 6)),
                      Severity::wrong);
    } else if (closes && (rules_.sweep_rule == SweepRule::grbl || rules_.sweep_rule == SweepRule::klipper) &&
               offset_.x != 0 && offset_.y != 0) {
      block_.complain(NoteKind::skipped_circle,
                      "with another work offset this whole circle may be skipped; write it as two halves",
                      Severity::warning);
    }
    return std::abs(actual - written) > pi ? actual : written;
  }

  /// In mm: more than any printing explains.
  static constexpr double noticeable = 0.05;
  /// In mm: two steps of a program in inches with four decimals.
  static constexpr double rounding_gap = 0.0051;

  Block& block_;
  const ArcSetting& setting_;
  const Profile::Arcs& rules_;
  const Profile& profile_;
  Move& move_;
  Vec2 from_;
  Vec2 to_;
  Vec2 offset_;
};

}  // namespace

void check_arc_words(Block& block, const Plane& plane, bool absolute_centres, const Profile& profile) {
  const Profile::Arcs& rules = profile.arcs;
  const char first = centre_letter(plane.first);
  const char second = centre_letter(plane.second);
  const bool has_centre = block.has(first) || block.has(second);
  const bool has_end = block.has(axis_letter(plane.first)) || block.has(axis_letter(plane.second));
  if (!rules.available)
    return block.complain(NoteKind::arc_unsupported, "this controller has no arcs; write lines instead");
  if (plane != plane_xy && !rules.planes && profile.dialect != Dialect::heidenhain)
    return block.complain(NoteKind::arc_unsupported,
                          "this controller has arcs only in the XY plane; write lines instead");
  if (!has_end && (rules.needs_end || block.has('R'))) {
    return block.complain(block.has(axis_letter(plane.normal)) ? NoteKind::arc_end : NoteKind::no_axes,
                          "the arc has no end point in its plane; add one");
  }
  if (block.has('R') && rules.radius_form == RadiusForm::refused)
    return block.complain(NoteKind::arc_unsupported, "this controller has no R form; give the centre instead");
  if (block.has('R') && rules.radius_form == RadiusForm::ignored && !has_centre)
    return block.complain(NoteKind::arc_unsupported,
                          "R is never read, so this arc has no centre; give the centre instead", Severity::wrong);
  if (!has_centre && !block.has('R'))
    return block.complain(NoteKind::arc_centre, fmt::format("the arc has no centre; add {} and {}",
                                                            std::min(first, second), std::max(first, second)));
  if (!profile.codes.strict) return;
  if (block.has(centre_letter(plane.normal)) && !profile.codes.grbl)
    return block.complain(
        NoteKind::unused_word,
        fmt::format("{} is not in the arc's plane; remove it, or choose the plane with G17, G18 or G19",
                    centre_letter(plane.normal)));
  if (has_centre && block.has('R'))
    return block.complain(NoteKind::unused_word, "the arc has both a centre and R; keep the centre");
  if (absolute_centres && has_centre && !(block.has(first) && block.has(second)))
    return block.complain(NoteKind::arc_centre, "an absolute centre needs both its words; add the other");
  if (rules.turns && block.has('P') && (block['P'] < 1 || std::abs(block['P'] - std::rint(block['P'])) > 1e-3))
    block.complain(NoteKind::number, "P counts the arc's turns; give a whole number from 1");
}

void resolve_arc(Block& block, const ArcSetting& setting, const Profile& profile, Move& move) {
  ArcResolver(block, setting, profile, move).resolve();
}

}  // namespace arcpost
