#include "interpret/cl/motion.hpp"

#include <fmt/format.h>

#include <utility>

#include "base/text.hpp"
#include "base/units.hpp"

namespace arcpost::cl {
namespace {

/// Of a unit vector, which the files give to six decimals.
constexpr double askew = 2e-6;

Vec3 point_from(const std::vector<double>& numbers, std::size_t first) {
  return {numbers[first], numbers[first + 1], numbers[first + 2]};
}

Vec3 square_to(const Vec3& a, const Vec3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

}  // namespace

std::optional<double> Motion::feed_in(const Record& record) const {
  const double speed = simulator_.modes().speed;
  for (const auto& [word, factor] : {std::pair<std::string_view, double>{"MMPM", 1},
                                     {"IPM", mm_per_inch},
                                     {"MMPR", speed},
                                     {"IPR", mm_per_inch * speed}}) {
    if (const std::optional<double> value = record.after({word})) return factor * *value;
    if (record.has(word) && record.numbers.size() == 1) return factor * record.numbers.front();
  }
  return std::nullopt;
}

void Motion::set_feed(const Record& record) {
  Block& block = simulator_.next_block();
  if (record.numbers.size() != 1 || !record.other_than({"MMPM", "IPM", "MMPR", "IPR"}).empty())
    return block.complain(NoteKind::number, "FEDRAT takes one number, and MMPM, IPM, MMPR or IPR; mend it");
  const std::optional<double> feed = feed_in(record);
  block.set('F', feed ? *feed / simulator_.modes().mm_per_unit : record.numbers.front());
  simulator_.run_block();
}

void Motion::set_circle(const Record& record) {
  Block& block = simulator_.next_block();
  const double turns = record.after({"TIMES"}).value_or(1);
  constexpr std::size_t centre_and_axis = 6;
  constexpr double most_turns = 1e4;
  if (record.numbers.size() < centre_and_axis || norm(point_from(record.numbers, 3)) < 0.5 ||
      !record.other_than({"TIMES"}).empty() || turns < 1 || turns > most_turns)
    return block.complain(NoteKind::number, "CIRCLE takes a centre and an axis, and up to 10,000 TIMES; mend it");
  constexpr std::size_t numbers_of_nx = 11;
  const Vec3 axis = point_from(record.numbers, 3);
  const bool is_reversed = is_from_nx || record.numbers.size() >= numbers_of_nx;
  circle_ = {point_from(record.numbers, 0), ((is_reversed ? -1 : 1) / norm(axis)) * axis, std::ceil(turns) - 1};
}

void Motion::set_cycle(const Record& record) {
  if (record.has("INIT") || (record.has("CLEAR") && record.words.size() == 1)) return;
  cycle_.reset();
  is_in_an_unknown_cycle_ = !record.has("OFF");
  if (record.has("OFF")) return;
  Block& block = simulator_.next_block();
  const std::string_view unknown = record.other_than(
      {"DRILL",  "DEEP", "DEEP2", "BRKCHP",  "FACE",    "REAM",  "TAP",  "DEPTH", "FEDTO", "RAPTO", "CLEAR",
       "RTRCTO", "STEP", "INCR",  "1STPECK", "SUBPECK", "DWELL", "MMPM", "IPM",   "MMPR",  "IPR"});
  if (!unknown.empty()) return block.skip(fmt::format("a cycle with {}", excerpt(unknown)));
  const std::optional<double> depth = record.after({"DEPTH", "FEDTO"});
  const std::optional<double> approach = record.after({"RAPTO", "CLEAR"});
  if (!depth || !approach)
    return block.complain(NoteKind::missing_word, "the cycle needs a depth and a clearance; add FEDTO and RAPTO");
  const double unit = simulator_.modes().mm_per_unit;
  // As in G83, which posts make of it, the pecks count from the clearance.
  Hole hole{unit * *approach, unit * *approach, -unit * std::abs(*depth), unit * record.after({"RTRCTO"}).value_or(NAN),
            feed_in(record).value_or(simulator_.feed_per_minute())};
  hole.dwell = std::max(0.0, record.after({"DWELL"}).value_or(0));
  hole.pecks.first = unit * std::abs(record.after({"STEP", "INCR", "1STPECK"}).value_or(0));
  hole.pecks.depth = std::abs(unit * record.after({"SUBPECK"}).value_or(hole.pecks.first / unit));
  constexpr double peck_gap = 0.254;  // mm
  hole.pecks.gap = hole.pecks.back_off = peck_gap;
  hole.pecks.breaks = record.has("BRKCHP") ? Hole::always : 0;
  if (record.has("REAM")) hole.exit = Hole::Exit::feed;
  if (record.has("TAP")) hole.exit = Hole::Exit::tap;
  if (const Modes& modes = simulator_.modes(); record.has("TAP") && modes.speed > 0)
    hole.pitch = (modes.spindle_reversed ? -1 : 1) * hole.feed / modes.speed;
  cycle_ = hole;
  is_in_an_unknown_cycle_ = false;
}

void Motion::go_to(const Record& record) {
  Block& block = simulator_.next_block();
  const std::vector<double>& numbers = record.numbers;
  const std::optional<Circle> circle = std::exchange(circle_, std::nullopt);
  const bool rapid = std::exchange(is_rapid, false);
  constexpr std::size_t with_the_axis = 6;
  if ((numbers.size() != 3 && numbers.size() != with_the_axis) || !record.words.empty())
    return block.complain(NoteKind::number,
                          fmt::format("{} takes three numbers, or six with the tool's axis; mend it", record.major));
  if (numbers.size() == with_the_axis && norm(point_from(numbers, 3) - Vec3{0, 0, 1}) > askew)
    block.skip("a tilted tool, whose moves are traced as written");
  const Vec3 to = point_from(numbers, 0);
  if (is_in_an_unknown_cycle_) return simulator_.lose(all_axes);
  if (circle && cycle_) block.complain(NoteKind::modal_group, "an arc stands in a cycle; put CYCLE/OFF before it");
  if (circle) return arc(*circle, to);
  cycle_ && !rapid ? drill(*cycle_, to) : straight(to, all_axes, rapid);
}

void Motion::straight(const Vec3& to, Axes axes, bool rapid) {
  Block& block = simulator_.next_block();
  block.codes.push_back({'G', rapid ? code::rapid : code::line});
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if ((axes & axis_bit(axis)) != 0) block.set_absolute(static_cast<char>('X' + axis), to[axis]);
  }
  simulator_.run_block();
}

void Motion::arc(const Circle& circle, const Vec3& to) {
  Block& block = simulator_.next_block();
  if (simulator_.known() != all_axes) {
    block.skip("arcs from an unknown place");
    return straight(to, all_axes, false);
  }
  const Vec3 from = simulator_.programmed();
  const auto outward = [&](const Vec3& point) {
    return point - circle.centre - dot(point - circle.centre, circle.axis) * circle.axis;
  };
  const Vec3 first = outward(from);
  const Vec3 last = outward(to);
  const Vec3 ahead = square_to(circle.axis, first);
  constexpr double same_place = 1e-5;
  double sweep = norm(last - first) < same_place ? 0 : std::atan2(dot(last, ahead), dot(last, first));
  sweep += 2 * pi * ((sweep <= 0 ? 1 : 0) + circle.whole_turns);
  for (const Plane& plane : {plane_xy, plane_zx, plane_yz}) {
    if (norm(plane.flat(circle.axis)) > askew) continue;
    const bool is_clockwise = circle.axis[plane.normal] < 0;
    block.codes = {{'G', code_of(plane)}, {'G', is_clockwise ? code::clockwise : code::anticlockwise}};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      block.set_absolute(static_cast<char>('X' + axis), to[axis]);
      if (axis != plane.normal) block.set_absolute(static_cast<char>('I' + axis), circle.centre[axis]);
    }
    block.sweep = is_clockwise ? -sweep : sweep;
    simulator_.run_block();
    if (plane == plane_xy) return;
    simulator_.next_block().codes.push_back({'G', code::xy});
    return simulator_.run_block();
  }
  // No controller has an arc in a slanting plane.
  const double unit = simulator_.modes().mm_per_unit;
  constexpr double accuracy = 1e-3, worst_mismatch = 0.05;  // mm
  constexpr double most_chords = 1e5;
  const double chords = std::ceil(sweep * std::sqrt(unit * norm(first) / (8 * accuracy)));
  if (unit * std::abs(norm(last) - norm(first)) > worst_mismatch || chords > most_chords)
    return block.complain(NoteKind::arc_mismatch, "the arc's end is off its circle, or it is too long; mend it");
  for (int i = 1; i < chords; ++i) {
    const double angle = sweep * i / chords;
    straight(from - first + std::cos(angle) * first + std::sin(angle) * ahead +
                 (dot(to - from, circle.axis) * i / chords) * circle.axis,
             all_axes, false);
  }
  straight(to, all_axes, false);
}

void Motion::drill(const Hole& from_its_top, const Vec3& top) {
  const double unit = simulator_.modes().mm_per_unit;
  Hole hole = from_its_top;
  for (double* height : {&hole.approach, &hole.top, &hole.bottom, &hole.clear}) *height += unit * top.z;
  const bool has_a_height = (simulator_.known() & axis_bit(2)) != 0;
  if (has_a_height && unit * simulator_.programmed().z < hole.approach)
    straight({0, 0, hole.approach / unit}, axis_bit(2), true);
  if (std::isnan(hole.clear)) hole.clear = has_a_height ? unit * simulator_.programmed().z : hole.approach;
  hole.clear = std::max(hole.clear, hole.approach);
  straight(top, axes_xy, true);
  simulator_.drill(hole, simulator_.modes().speed);
}

}  // namespace arcpost::cl
