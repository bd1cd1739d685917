#include "app/read/table/table.hpp"

#include "app/read/table/points.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "base/units.hpp"
#include "engine/curves/cornu.hpp"
#include "engine/geometry/box.hpp"

namespace arcpost {
namespace {

double turn_at(Vec2 before, Vec2 point, Vec2 after) { return std::abs(turn_between(point - before, after - point)); }

void warn_of_corners(const std::vector<Vec2>& points, Notes& notes) {
  constexpr double sharpest_bend = radians(60);  // points of a smooth curve are not taken so far apart
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    if (turn_at(points[i - 1], points[i], points[i + 1]) <= sharpest_bend) continue;
    return notes.warn(NoteKind::misread, fmt::format("the points turn sharply at {}, and the smooth curve through them "
                                                     "swings wide there; for corners, use a design file's lines",
                                                     point_text(points[i])));
  }
}

}  // namespace

void read_table(std::string bytes, Collector& collector) {
  PointTable table = parse_point_table(std::move(bytes), collector.file());
  Design& design = collector.design();
  design.notes = table.notes;
  const std::optional<double> given = mm_per_unit(collector.settings());
  const double unit = given.value_or(table.mm_per_unit.value_or(1));
  collector.scale = {"units", unit, table.mm_per_unit.has_value()};
  design.in_inches = unit == mm_per_inch;
  if (!given && !table.mm_per_unit && !table.is_aerofoil)
    design.notes.assume("units", "the table names no unit, so it is in mm (--units)");

  std::vector<Vec2>& points = table.points;
  collector.limits().check(Limit::pieces, static_cast<double>(points.size()));
  Box box;
  for (Vec2& point : points) box.add(point = (unit / table.mm_per_unit.value_or(1)) * point);
  collector.limits().check(Limit::coordinate, box.reach() / std::max(1.0, unit));
  points.erase(std::unique(points.begin(), points.end(), [](Vec2 a, Vec2 b) { return distance(a, b) <= same_point; }),
               points.end());
  if (points.size() < 2) fail("there is only one point; add more");

  // The last digits of a table that comes back to its start are rounded apart.
  constexpr double rounding = 1e-5;  // of its size
  const bool returns = points.size() > 3 && distance(points.front(), points.back()) <= rounding * norm(box.size());
  if (returns) points.back() = points.front();
  const bool ends_in_a_point =
      table.is_aerofoil || (returns && turn_at(points[points.size() - 2], points.front(), points[1]) > radians(120));
  const bool is_smooth_ring = (returns || table.comes_round) && !ends_in_a_point;
  if (!table.is_aerofoil) warn_of_corners(points, design.notes);
  if (returns && is_smooth_ring) points.pop_back();

  Path path;
  for (const Clothoid& part : clothoid_spline(points, {.closed = is_smooth_ring})) append_clothoid(path.pieces, part);
  if (ends_in_a_point && !path.pieces.empty())
    append_line(path.pieces, path.pieces.back().end(), path.pieces.front().start());
  path.closed = is_smooth_ring || ends_in_a_point;
  collector.add(std::move(path));
  design.notes.assume("", table.is_aerofoil ? "the points are an aerofoil's, so its trailing edge stays sharp"
                                            : fmt::format("the {} points lie on one smooth, {} curve", points.size(),
                                                          is_smooth_ring || ends_in_a_point ? "closed" : "open"));
}

}  // namespace arcpost
