#include "interpret/heidenhain/paths.hpp"

namespace arcpost::heidenhain {
namespace {

constexpr int machine_coordinates = 91;
constexpr int fixed_coordinates = 92;

Axes axes_of(const Plane& plane) { return all_axes & ~axis_bit(plane.normal); }

/// Only the feed and the side of these words.
PathWords at_feed(const PathWords& words, std::optional<int> side) {
  PathWords plain;
  plain.feed = words.feed;
  plain.has_the_tools_feed = words.has_the_tools_feed;
  plain.side = side;
  return plain;
}

/// Where a line from a point outside a circle meets it, to go on round it the way of `turn`.
Vec2 tangent_point(Vec2 from, Vec2 centre, double radius, int turn) {
  const Vec2 away = from - centre;
  return centre + radius * rotated(unit(away), direction(turn * std::acos(std::min(1.0, radius / norm(away)))));
}

}  // namespace

Vec3 Paths::here() const { return approach_ ? approach_->first_point.to : simulator_.programmed_if_known(); }

Paths::Element Paths::aimed(const PathWords& words, const Plane& plane) const {
  Element element{.to = here(), .plane = plane};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const std::optional<Coordinate>& word = words.axes.at(axis);
    if (!word) continue;
    element.to[axis] = word->value + (word->is_step ? element.to[axis] : 0);
    element.named |= axis_bit(axis);
  }
  if (!words.polar_radius && !words.polar_angle) return element;
  const Vec2 pole = plane.flat(centre_.value_or(Vec3{NAN, NAN, NAN}));
  const Vec2 from = plane.flat(here()) - pole;
  const auto changed = [](double now, const std::optional<Coordinate>& word, double unit) {
    return word ? unit * word->value + (word->is_step ? now : 0) : now;
  };
  const Vec2 end = pole + changed(norm(from), words.polar_radius, 1) *
                              direction(changed(angle_of(from), words.polar_angle, radians(1)));
  element.to = plane.lifted(end, element.to[plane.normal]);
  element.named |= axes_of(plane);
  return element;
}

void Paths::set_centre(const PathWords& words) {
  const Element element = aimed(words, working_plane);
  centre_ = element.to;
  centre_plane_ = working_plane;
  if (element.named == 0) return;
  for (const Plane& plane : {plane_xy, plane_zx, plane_yz}) {
    if (element.named == axes_of(plane)) return void(centre_plane_ = plane);
  }
  // The manuals give a centre two coordinates or none, and do not say what one or three would mean.
  simulator_.next_block().skip("a CC with one coordinate or three");
  centre_ = {NAN, NAN, NAN};
}

std::optional<Paths::Element> Paths::element_of(std::string_view function, const PathWords& words, Block& block) {
  const bool is_about_the_centre = function == "C" || function.ends_with('P');
  if (is_about_the_centre && !centre_) {
    block.complain(NoteKind::arc_centre, "no CC block has set the centre; add one before this");
    block.problems.back().rests_on_the_start = true;
    centre_ = {NAN, NAN, NAN};
  }
  Element element = aimed(words, is_about_the_centre ? centre_plane_ : working_plane);
  const Plane& plane = element.plane;
  if (function.starts_with('L')) return element;
  if (function.starts_with("CT")) {
    const Segment arc =
        Segment::leaving(plane.flat(here()), simulator_.heading().value_or(Vec2{NAN, NAN}), plane.flat(element.to));
    constexpr double straight = 1e-9;
    if (!(std::abs(arc.bulge) <= straight))
      std::tie(element.turn, element.centre) = std::pair(arc.bulge < 0 ? -1 : 1, arc.centre());
    return element;
  }
  if (words.turn == 0 || (function == "CR" && !words.radius)) {
    block.complain(NoteKind::missing_word,
                   words.turn == 0 ? "the arc has no direction; add DR+ or DR-" : "the arc has no radius; add R");
    return std::nullopt;
  }
  element.turn = words.turn;
  element.centre = plane.flat(centre_.value_or(Vec3{}));
  if (function == "CR") element.radius = words.radius;
  if (function == "CP" && words.polar_angle && words.polar_angle->is_step && words.polar_angle->value * words.turn > 0)
    element.sweep = radians(words.polar_angle->value);
  return element;
}

Vec2 Paths::start_heading(const Element& element) const {
  const Vec2 from = element.plane.flat(here());
  const Vec2 chord = element.plane.flat(element.to) - from;
  if (element.turn == 0) return unit(chord);
  if (!element.radius) return element.turn * left_of(unit(from - element.centre));
  const double half_sweep = std::asin(std::min(1.0, norm(chord) / 2 / std::abs(*element.radius)));
  return rotated(unit(chord), direction(-element.turn * (*element.radius > 0 ? half_sweep : pi - half_sweep)));
}

void Paths::run(std::string_view function, const PathWords& words, const std::optional<CornerWord>& corner) {
  const std::optional<Element> element = element_of(function, words, simulator_.next_block());
  if (!element) return simulator_.lose(all_axes);
  if (approach_ && (element->turn != 0 || (element->named & axes_of(working_plane)) != 0))
    run_approach(start_heading(*element));
  make(*element, words, corner);
}

void Paths::set_feed(const PathWords& words, Block& block) const {
  if (!words.feed && !words.has_the_tools_feed) return;
  const double per_unit = simulator_.modes().mm_per_unit != 1 ? heidenhain_feed_per_inch : 1;
  block.set_or_doubt('F', words.feed.value_or(tool_feed) / per_unit);
}

void Paths::make(const Element& element, const PathWords& words, const std::optional<CornerWord>& corner) {
  Block& block = simulator_.next_block();
  set_feed(words, block);
  if (words.speed) block.set_or_doubt('S', *words.speed);
  const Plane& plane = element.plane;
  if (words.side && *words.side != side)
    block.codes.push_back({'G', (side = *words.side) == 0
                                    ? code::no_compensation
                                    : (side > 0 ? code::left_compensation : code::right_compensation)});
  if (const Plane wanted = element.turn != 0 ? plane : working_plane; wanted != simulator_.modes().plane)
    block.codes.push_back({'G', code_of(wanted)});
  if (element.named != 0 || element.turn != 0)
    block.codes.push_back({'G', element.turn != 0 ? (element.turn > 0 ? code::anticlockwise : code::clockwise)
                                                  : (words.is_rapid ? code::rapid : code::line)});
  if (words.has_function(machine_coordinates) || words.has_function(fixed_coordinates))
    block.codes.push_back({'G', code::machine_move});
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if ((element.named & axis_bit(axis)) != 0) block.set_absolute(static_cast<char>('X' + axis), element.to[axis]);
  }
  if (element.radius) {
    block.set_or_doubt('R', *element.radius);
  } else if (element.turn != 0) {
    block.set_absolute(static_cast<char>('I' + plane.first), element.centre.x);
    block.set_absolute(static_cast<char>('I' + plane.second), element.centre.y);
  }
  if ((block.unknown & letters_of("IJKR")) != 0) block.skip("arcs from an unknown place");
  if (element.turn != 0 && words.is_rapid) block.own_feed = simulator_.profile().limits.rapid;
  block.sweep = element.sweep;
  block.corner = corner;
  simulator_.run_block();
}

void Paths::go_over(Vec2 place) {
  PathWords words;
  words.is_rapid = true;
  make(in_plane(place), words);
}

Paths::Element Paths::in_plane(Vec2 to, int turn, Vec2 centre) const {
  return {working_plane.lifted(to, 0), axes_of(working_plane), working_plane, turn, centre};
}

double Paths::programmed_radius(double radius, int turn, int tool_side) const {
  return std::abs(radius) + turn * tool_side * simulator_.tool_radius().value_or(0) / simulator_.modes().mm_per_unit;
}

void Paths::approach(std::string_view way, const PathWords& words) {
  const bool is_polar = words.polar_radius || words.polar_angle;
  approach_ = {std::string(way), words, aimed(words, is_polar ? centre_plane_ : working_plane)};
}

void Paths::run_approach(Vec2 heading) {
  if (!approach_) return;
  const auto [way, words, first_point] = *std::exchange(approach_, std::nullopt);
  const Plane& plane = working_plane;
  const Vec2 start = plane.flat(here());
  const Vec2 end = plane.flat(first_point.to);
  const int tool_side = words.side.value_or(side);
  const int outward = tool_side != 0 ? tool_side : 1;
  Element last = in_plane(end);
  Vec2 helper = end - words.length.value_or(0) * heading;
  if (way == "LN")
    helper = end + programmed_radius(words.length.value_or(0), outward, tool_side) * outward * left_of(heading);
  if (way.ends_with("CT")) {
    const int turn = words.radius < 0 ? -outward : outward;
    const double radius = programmed_radius(words.radius.value_or(0), turn, tool_side);
    last = in_plane(end, turn, end + turn * radius * left_of(heading));
    helper = way == "LCT"
                 ? tangent_point(start, last.centre, radius, turn)
                 : last.centre + rotated(end - last.centre, direction(-turn * radians(words.centre_angle.value_or(0))));
  }
  // Only LCT goes to its helper point at the block's own feed. From LN's, the tool comes square onto the contour.
  PathWords first = at_feed(way == "LCT" || simulator_.modes().feed == 0 ? words : PathWords(),
                            way == "LN" ? std::nullopt : words.side);
  first.is_rapid = way != "LCT" && simulator_.modes().motion == code::rapid;
  make(in_plane(helper), first);
  if ((first_point.named & axis_bit(plane.normal)) != 0)
    make({first_point.to, axis_bit(plane.normal), plane}, at_feed(words, std::nullopt));
  make(last, at_feed(words, words.side));
}

void Paths::depart(std::string_view way, const PathWords& words) {
  const Plane& plane = working_plane;
  const Vec2 start = plane.flat(here());
  const Vec2 heading = simulator_.heading().value_or(Vec2{NAN, NAN});
  const int outward = side != 0 ? side : 1;
  if (way == "LN")
    return make(
        in_plane(start + programmed_radius(words.length.value_or(0), outward, side) * outward * left_of(heading)),
        at_feed(words, 0));
  // The tool ends where compensation has put it, so that is where it counts as being.
  const auto end_beside = [&](Vec2 end, Vec2 last_heading) {
    const Vec2 beside = end + side * programmed_radius(0, 1, 1) * left_of(last_heading);
    make(in_plane(beside), at_feed(words, 0));
  };
  if (way == "LT") {
    const Vec2 end = start + words.length.value_or(0) * heading;
    make(in_plane(end), at_feed(words, std::nullopt));
    return end_beside(end, heading);
  }
  const int turn = words.radius < 0 ? -outward : outward;
  const double radius = programmed_radius(words.radius.value_or(0), turn, side);
  const Vec2 centre = start + turn * radius * left_of(heading);
  const Vec2 turned = direction(turn * radians(words.centre_angle.value_or(0)));
  const Element last = aimed(words, words.polar_radius || words.polar_angle ? centre_plane_ : plane);
  const Vec2 end = way == "LCT" ? tangent_point(plane.flat(last.to), centre, radius, -turn)
                                : centre + rotated(start - centre, turned);
  make(in_plane(end, turn, centre), at_feed(words, std::nullopt));
  way == "LCT" ? make(last, at_feed(words, 0)) : end_beside(end, rotated(heading, turned));
}

}  // namespace arcpost::heidenhain
