#include "interpret/sinumerik/paths.hpp"

namespace arcpost::sinumerik {
namespace {

char axis_word(std::size_t axis) { return static_cast<char>('X' + axis); }
char centre_word(std::size_t axis) { return static_cast<char>('I' + axis); }

void set_point(Block& block, char (*word)(std::size_t), const Plane& plane, Vec2 point) {
  block.set_absolute(word(plane.first), point.x);
  block.set_absolute(word(plane.second), point.y);
}

bool is_an_arc(int motion) { return motion == code::clockwise || motion == code::anticlockwise; }

}  // namespace

Vec3 Paths::end_of(const Block& block, const Modes& modes) const {
  Vec3 end = simulator_.programmed_if_known();
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const Letters bit = letter_bit(axis_word(axis));
    if ((block.letters & bit) == 0) continue;
    const bool is_step = (modes.incremental || (block.incremental & bit) != 0) && (block.absolute & bit) == 0;
    end[axis] = (block.unknown & bit) != 0 ? NAN : block[axis_word(axis)] + (is_step ? end[axis] : 0);
  }
  return end;
}

void Paths::set_pole(int code, const PathWords& words, Block& block) {
  constexpr int from_the_tool = 1100, from_the_zero = 1110;
  const Plane plane = simulator_.modes_after(block).plane;
  const auto word = [&](std::size_t axis) {
    return (block.unknown & letter_bit(axis_word(axis))) != 0
               ? NAN
               : (block.has(axis_word(axis)) ? block[axis_word(axis)] : 0);
  };
  const Vec2 base =
      code == from_the_tool ? plane.flat(simulator_.programmed_if_known()) : (code == from_the_zero ? Vec2{} : pole_);
  pole_ = base + (words.polar_radius ? *words.polar_radius * direction(radians(words.polar_angle.value_or(0)))
                                     : Vec2{word(plane.first), word(plane.second)});
  block.drop(letters_of("XYZ"));
}

void Paths::set_frame(const PathWords& words, Block& block) {
  const bool adds = words.frame.starts_with('A');
  const std::string_view kind = std::string_view(words.frame).substr(adds ? 1 : 0);
  const Modes modes = simulator_.modes_after(block);
  Vec3 given = kind == "SCALE" || kind == "MIRROR" ? Vec3{1, 1, 1} : Vec3{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (block.has(axis_word(axis))) given[axis] = kind == "MIRROR" ? -1 : block[axis_word(axis)];
  }
  if (words.plane_angle) given[modes.plane.normal] = *words.plane_angle;
  const bool tilts = kind == "ROT" && (given.x != 0 || given.y != 0);
  constexpr double least_factor = 1e-6;
  const bool is_unknown = (block.unknown & letters_of("XYZ")) != 0 || std::isnan(given.z) ||
                          (kind == "SCALE" && std::abs(given.x * given.y * given.z) < least_factor);
  block.drop(letters_of("XYZABC"));
  Frame own;
  if (tilts || is_unknown) {
    block.skip(tilts ? "frames that tilt, whose moves are traced as written"
                     : "frames that only the machine knows, whose moves are traced as written");
    simulator_.lose(all_axes);
  } else if (kind == "TRANS") {
    own = Frame::shift(modes.mm_per_unit * given);
  } else {
    own = kind == "ROT" ? Frame::turn({}, radians(given.z)) : Frame::scale({}, given);
  }
  simulator_.set_frame(adds ? simulator_.frame() * own : own);
}

void Paths::rewrite(const PathWords& words, Block& block) {
  if (!words.circle.empty()) circle_ = words.circle;
  const bool is_plain =
      circle_.empty() && !words.polar_angle && !words.polar_radius && !words.opening_angle && !words.turns;
  if (is_plain) return;
  const Modes modes = simulator_.modes_after(block);
  if (words.polar_angle || words.polar_radius) aim_by_pole(words, modes, block);
  if (!circle_.empty()) {
    bend_through(words, modes, block);
  } else if (words.opening_angle && is_an_arc(modes.motion)) {
    open_by_angle(radians(*words.opening_angle) * (modes.motion == code::clockwise ? -1 : 1), modes, block);
  }
  if (words.turns) block.set_or_doubt('P', *words.turns + 1);
}

void Paths::aim_by_pole(const PathWords& words, const Modes& modes, Block& block) {
  const Vec2 from_pole = modes.plane.flat(simulator_.programmed_if_known()) - pole_;
  // An arc keeps its distance from the pole, and a step counts from the last angle.
  if (is_an_arc(modes.motion) && !words.polar_radius) polar_radius_ = norm(from_pole);
  if (words.polar_angle)
    polar_angle_ = *words.polar_angle + (words.angle_is_a_step || modes.incremental ? polar_angle_ : 0);
  polar_radius_ = words.polar_radius.value_or(polar_radius_);
  set_point(block, axis_word, modes.plane, pole_ + polar_radius_ * direction(radians(polar_angle_)));
  if (is_an_arc(modes.motion) && (block.letters & letters_of("IJKR")) == 0)
    set_point(block, centre_word, modes.plane, pole_);
}

void Paths::open_by_angle(double angle, const Modes& modes, Block& block) const {
  const Plane& plane = modes.plane;
  const Vec2 from = plane.flat(simulator_.programmed_if_known());
  if (block.has(axis_word(plane.first)) || block.has(axis_word(plane.second))) {
    const Vec2 chord = plane.flat(end_of(block, modes)) - from;
    return set_point(block, centre_word, plane, from + 0.5 * chord + (0.5 / std::tan(angle / 2)) * left_of(chord));
  }
  Vec3 centre = plane.lifted(from, 0);
  for (const std::size_t axis : {plane.first, plane.second}) {
    const char letter = centre_word(axis);
    if (block.has(letter))
      centre[axis] = block[letter] + ((block.absolute & letter_bit(letter)) != 0 ? 0 : centre[axis]);
  }
  set_point(block, axis_word, plane, plane.flat(centre) + rotated(from - plane.flat(centre), direction(angle)));
}

void Paths::bend_through(const PathWords& words, const Modes& modes, Block& block) const {
  if ((block.letters & letters_of("XYZ")) == 0) return;
  const Plane& plane = modes.plane;
  const Vec3 from = simulator_.programmed_if_known();
  const Vec3 to = end_of(block, modes);
  Vec3 via = from;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (const std::optional<double>& word = words.via.at(axis))
      via[axis] = *word + (modes.incremental ? from[axis] : 0);
  }
  const std::optional<Vec2> heading = simulator_.heading();
  const bool leaves_the_plane = circle_ == "CIP" &&
                                (words.via.at(plane.normal) || block.has(axis_word(plane.normal))) &&
                                (via[plane.normal] != from[plane.normal] || to[plane.normal] != from[plane.normal]);
  const Segment arc = circle_ == "CIP"
                          ? Segment::through(plane.flat(from), plane.flat(via), plane.flat(to))
                          : Segment::leaving(plane.flat(from), heading.value_or(Vec2{NAN, NAN}), plane.flat(to));
  const bool is_known = !leaves_the_plane && std::isfinite(arc.bulge);
  if (!is_known) block.skip("circles in space, or from an unknown place, which are traced as lines");
  constexpr double straight = 1e-9;
  const bool bends = is_known && std::abs(arc.bulge) > straight;
  block.codes.push_back({'G', !bends ? code::line : (arc.bulge < 0 ? code::clockwise : code::anticlockwise)});
  if (bends) set_point(block, centre_word, plane, arc.centre());
}

}  // namespace arcpost::sinumerik
