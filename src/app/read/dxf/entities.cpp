#include "app/read/dxf/entities.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "engine/curves/nurbs.hpp"
#include "engine/geometry/vec3.hpp"

namespace arcpost::dxf {
namespace {

constexpr double level = 1e-6;  // a slope or a change of Z under this is rounding

Vec3 cross(const Vec3& a, const Vec3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

Vec3 extrusion(const Record& record) {
  const Vec3 normal{record.number(210, 0), record.number(220, 0), record.number(230, 1)};
  return norm(normal.xy()) <= 1e-9 * std::abs(normal.z) ? Vec3{0, 0, normal.z < 0 ? -1.0 : 1.0}
                                                        : (1 / norm(normal)) * normal;
}

/// Anticlockwise. Angles that differ by whole turns make one, and the very same angle makes none.
double sweep_between(double from, double to, double whole_turn) {
  const double sweep = std::fmod(std::fmod(to - from, whole_turn) + whole_turn, whole_turn);
  constexpr double same_angle = 1e-10;
  if (from == to) return 0;
  return sweep < same_angle * whole_turn && std::abs(to - from) > whole_turn / 2 ? whole_turn : sweep;
}

bool varies(const std::vector<double>& heights) {
  return std::any_of(heights.begin(), heights.end(), [&](double z) { return std::abs(z - heights.front()) > level; });
}

struct Vertex {
  Vec2 at;
  /// Null if it has none.
  const Tag* bulge;
  const Record* record;
};

double widest_of(const Record& record) {
  double widest = 0;
  for (const Tag& tag : record.tags()) {
    if ((tag.code == 40 || tag.code == 41 || tag.code == 43) && tag.number > widest) widest = tag.number;
  }
  return widest;
}

Drawn polyline(const std::vector<Vertex>& vertices, bool closed, const Affine& to_mm) {
  // Scaled first, so that nothing is dropped for being small in the file's own unit.
  const double scale = std::max(norm(to_mm.x_axis), norm(to_mm.y_axis));
  Drawn drawn{.closed = closed};
  if (scale == 0) return drawn;
  Pieces pieces;
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const Vertex& vertex = vertices[i];
    if (i == 0 || vertex.record != vertices[i - 1].record)
      drawn.width = std::max(drawn.width, scale * widest_of(*vertex.record));
    if (!closed && i + 1 == vertices.size()) break;
    Segment segment{scale * vertex.at, scale * vertices[(i + 1) % vertices.size()].at};
    // Exporters divide by the length of a speck, and write what comes out.
    constexpr double speck = 0.002;  // mm
    const bool is_mended = vertex.bulge != nullptr && !std::isfinite(vertex.bulge->number) && segment.chord() < speck;
    drawn.has_mended_bulge |= is_mended;
    if (vertex.bulge != nullptr && !is_mended) segment.bulge = vertex.record->number(*vertex.bulge);
    append_segment(pieces, segment);
  }
  append_transformed(drawn.pieces, pieces, to_mm * Affine::scale(1 / scale, 1 / scale));
  return drawn;
}

Drawn light_polyline(const Record& record, const Affine& to_mm) {
  std::vector<Vertex> vertices;
  for (const Vec2 point : record.points(10)) vertices.push_back({point, nullptr, &record});
  std::size_t count = 0;
  for (const Tag& tag : record.tags()) {
    if (tag.code == 10) ++count;
    if (tag.code == 42 && count > 0) vertices[count - 1].bulge = &tag;
  }
  return polyline(vertices, record.has_flag(1), to_mm * own_system(record));
}

Drawn heavy_polyline(const Entity& entity, const Affine& to_mm) {
  constexpr unsigned spline_frame = 16;
  const bool is_3d = entity.record.has_flag(8);
  std::vector<Vertex> vertices;
  std::vector<double> heights;
  for (const Record& vertex : entity.vertices) {
    if (vertex.has_flag(spline_frame)) continue;
    vertices.push_back({vertex.point(10), is_3d ? nullptr : vertex.find(42), &vertex});
    heights.push_back(vertex.number(30, 0));
  }
  Drawn drawn = polyline(vertices, entity.record.has_flag(1), is_3d ? to_mm : to_mm * own_system(entity.record));
  drawn.is_flattened = is_3d && varies(heights);
  drawn.width = std::max(drawn.width, norm(to_mm.x_axis) * widest_of(entity.record));
  return drawn;
}

Drawn arc(const Record& record, const Affine& to_mm) {
  const double radius = std::abs(record.required(40));
  const bool is_circle = record.type() == "CIRCLE";
  const double from = is_circle ? 0 : record.required(50);
  const double sweep = is_circle ? 360 : sweep_between(from, record.required(51), 360);
  if (!std::isfinite(sweep)) fail("this ARC's angles are too large to work with; mend them");
  Drawn drawn;
  append_ellipse(drawn.pieces,
                 to_mm * own_system(record) * Affine::shift(record.point(10)) * Affine::scale(radius, radius),
                 radians(std::fmod(from, 360)), radians(sweep));
  return drawn;
}

Drawn ellipse(const Record& record, const Affine& to_mm) {
  const Vec3 major{record.required(11), record.required(21), record.number(31, 0)};
  const Vec3 minor = record.required(40) * cross(extrusion(record), major);
  const double from = record.number(41, 0);
  const double to = record.number(42, 2 * pi);
  constexpr double rounded_turn = 1e-5;  // files give 2π to as few as six digits
  const bool is_whole = from == to || std::abs(std::abs(to - from) - 2 * pi) < rounded_turn;
  const double sweep = is_whole ? 2 * pi : sweep_between(from, to, 2 * pi);
  if (!std::isfinite(sweep)) fail("this ELLIPSE's parameters are too large to work with; mend them");
  Drawn drawn;
  append_ellipse(drawn.pieces, to_mm * Affine{major.xy(), minor.xy(), record.point(10)}, std::fmod(from, 2 * pi),
                 sweep);
  return drawn;
}

/// A periodic spline may list each point once, with one knot more than points, or no knots.
void unwrap(Nurbs& nurbs) {
  const std::size_t count = nurbs.points.size();
  if (nurbs.knots.empty()) {
    for (std::size_t i = 0; i <= count; ++i) nurbs.knots.push_back(static_cast<double>(i));
  }
  const double period = nurbs.knots.back() - nurbs.knots.front();
  const bool is_weighted = nurbs.weights.size() == count;
  for (std::size_t i = 0; i < nurbs.degree; ++i) {
    nurbs.points.push_back(nurbs.points[i]);
    if (is_weighted) nurbs.weights.push_back(nurbs.weights[i]);
    nurbs.knots.push_back(nurbs.knots[nurbs.knots.size() - count] + period);
    nurbs.knots.insert(nurbs.knots.begin(), nurbs.knots[count - 1] - period);
  }
}

Drawn spline(const Record& record, const Affine& to_mm, const Limits& limits) {
  const bool closed = record.has_flag(1) || record.has_flag(2);
  Drawn drawn{.is_flattened = varies(record.numbers(30)) || varies(record.numbers(31))};
  if (!record.has(10)) {
    const auto tangent = [&](int code) {
      return record.point_or_origin(code) == Vec2{} ? std::nullopt : std::optional(unit(record.point_or_origin(code)));
    };
    if (record.points(11).size() < 2)
      fail("this SPLINE has neither control points nor two fit points; the file is damaged, so save it again");
    Pieces pieces;
    append_fit_point_spline(pieces, record.points(11), closed, tangent(12), tangent(13));
    append_transformed(drawn.pieces, pieces, to_mm);
    return drawn;
  }
  const int degree = record.whole(71, 3);
  if (degree < 1) fail("this SPLINE has the degree {}; it must be 1 or more", degree);
  limits.check(Limit::degree, degree);
  Nurbs nurbs{static_cast<std::size_t>(degree), record.points(10), record.numbers(40), record.numbers(41)};
  for (Vec2& point : nurbs.points) point = to_mm(point);
  if (closed && (nurbs.knots.empty() || nurbs.knots.size() == nurbs.points.size() + 1)) unwrap(nurbs);
  append_nurbs(drawn.pieces, std::move(nurbs));
  return drawn;
}

std::optional<Drawn> draw_plan(const Entity& entity, const Affine& to_mm, const Limits& limits) {
  const Record& record = entity.record;
  const std::string_view type = record.type();
  if (type == "LINE") {
    Drawn drawn{.is_flattened = varies({record.number(30, 0), record.number(31, 0)})};
    append_line(drawn.pieces, to_mm(record.point(10)), to_mm(record.point(11)));
    return drawn;
  }
  if (type == "ARC" || type == "CIRCLE") return arc(record, to_mm);
  if (type == "ELLIPSE") return ellipse(record, to_mm);
  if (type == "LWPOLYLINE") return light_polyline(record, to_mm);
  if (type == "SPLINE") return spline(record, to_mm, limits);
  constexpr unsigned mesh = 16U | 64U;
  if (type == "POLYLINE" && !record.has_flag(mesh)) return heavy_polyline(entity, to_mm);
  return std::nullopt;
}

}  // namespace

Affine own_system(const Record& record) {
  // The DXF reference's "arbitrary axis algorithm".
  const Vec3 normal = extrusion(record);
  const bool near_z = std::max(std::abs(normal.x), std::abs(normal.y)) < 1.0 / 64;
  Vec3 x_axis = cross(near_z ? Vec3{0, 1, 0} : Vec3{0, 0, 1}, normal);
  x_axis = (1 / norm(x_axis)) * x_axis;
  return {x_axis.xy(), cross(normal, x_axis).xy(), record.number(38, record.number(30, 0)) * normal.xy()};
}

std::optional<Drawn> draw_entity(const Entity& entity, const Affine& to_mm, const Limits& limits) {
  std::optional<Drawn> drawn = draw_plan(entity, to_mm, limits);
  if (drawn && entity.record.type() != "LINE") drawn->is_flattened |= norm(extrusion(entity.record).xy()) > level;
  return drawn;
}

}  // namespace arcpost::dxf
