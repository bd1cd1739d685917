#include "app/read/toml/pen.hpp"

#include "app/read/table/points.hpp"
#include "app/system/files.hpp"
#include "base/error.hpp"
#include "base/text.hpp"

namespace arcpost {

Vec2 read_point(const TomlTable& table, const toml::node& node, std::string_view key, double mm_per_unit,
                const Limits& limits) {
  const toml::array* pair = node.as_array();
  if (pair == nullptr || pair->size() != 2)
    fail_at(table.place(node), "`{}` needs a point here; write it as [x, y]", key);
  const Vec2 point = mm_per_unit * Vec2{table.number((*pair)[0], key), table.number((*pair)[1], key)};
  with_place([&] { return table.place(node); }, [&] { limits.check(Limit::coordinate, Box{point, point}.reach()); });
  return point;
}

std::vector<Vec2> Pen::points_from_here(const TomlTable& table, std::string_view key) {
  std::vector<Vec2> points{at};
  is_aerofoil = false;
  if (!table.node(key).is_string()) {
    for (const toml::node& node : table.list(key)) points.push_back(read_point(table, node, key, mm_per_unit, limits));
    if (points.size() < 2) fail_at(table.place(key), "`{}` is empty; list at least one point", key);
    return points;
  }
  const std::filesystem::path file = file_named(folder, table.text(key));
  if (!is_a_file(file, limits))
    fail_at(table.place(key), "there is no file `{}`; names count from this design's folder", excerpt(table.text(key)));
  sources.push_back(file);
  const PointTable read = parse_point_table(read_file(file, limits), file.string());
  for (const Note& note : read.notes.warnings) notes.warn(note.kind, file.filename().string() + ": " + note.text);
  is_aerofoil = read.is_aerofoil;
  for (const Vec2 point : read.points) {
    points.push_back((read.mm_per_unit ? 1 : mm_per_unit) * point);
    limits.check(Limit::coordinate, Box{points.back(), points.back()}.reach());
  }
  if (!has_start || distance(points[0], points[1]) <= same_point) points.erase(points.begin());
  if (points.size() < 2) fail_at({file.string()}, "there is only one point; add more");
  at = points.front();
  return points;
}

double Pen::size(const TomlTable& table, std::string_view key) const {
  const double value = table.positive(key) * mm_per_unit;
  with_place([&] { return table.place(key); }, [&] { limits.check(Limit::coordinate, value); });
  return value;
}

double Pen::angle(const TomlTable& table, std::string_view key) const {
  with_place([&] { return table.place(key); }, [&] { limits.check(Limit::turns, std::abs(table.number(key)) / 360); });
  return radians(table.number(key));
}

std::optional<double> Pen::curvature(const TomlTable& table, const std::string& end) const {
  const std::string as_curvature = end + "_curvature";
  const std::string as_radius = end + "_radius";
  if (!table.has(as_curvature) && !table.has(as_radius)) return std::nullopt;
  const std::string_view key = one_of(table, {as_curvature, as_radius});
  const double value = (key == as_radius ? 1 / table.number(key) : table.number(key)) / mm_per_unit;
  if (!(std::abs(value) * same_point < 1))
    fail_at(table.place(key), "`{}` gives a radius of 0; give a larger radius, or `{} = 0` for a straight end", key,
            as_curvature);
  return value;
}

double Pen::required_curvature(const TomlTable& table, const std::string& end) const {
  const std::optional<double> value = curvature(table, end);
  if (!value) fail("this segment needs `{0}_curvature` or `{0}_radius`; add one", end);
  return *value;
}

void Pen::draw_from_here(const Pieces& pieces, bool mirrored) {
  if (pieces.empty()) return;
  const Affine to_origin =
      Affine::rotation(-angle_of(pieces.front().start_heading())) * Affine::shift(-pieces.front().start());
  append_transformed(path.pieces, pieces,
                     Affine::shift(at) * Affine::rotation(heading) * Affine::scale(1, mirrored ? -1 : 1) * to_origin);
}

void Pen::draw_from_here(CurvePtr curve, bool mirrored) {
  Pieces pieces;
  append_curve(pieces, std::move(curve));
  draw_from_here(pieces, mirrored);
}

std::string_view one_of(const TomlTable& table, std::initializer_list<std::string_view> keys) {
  std::string_view found;
  for (const std::string_view key : keys) {
    if (!table.has(key)) continue;
    if (!found.empty()) refuse_beside(table, found, {key});
    found = key;
  }
  if (found.empty()) fail_at(table.place(), "this needs `{}`; add one", join({keys.begin(), keys.end()}, "` or `"));
  return found;
}

void refuse_beside(const TomlTable& table, std::string_view chosen, std::initializer_list<std::string_view> keys) {
  for (const std::string_view key : keys) {
    if (table.has(key)) fail_at(table.place(key), "`{}` does not go with `{}`; keep one of them", key, chosen);
  }
}

}  // namespace arcpost
