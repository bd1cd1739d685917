#include "app/serve/shapes.hpp"

#include <fmt/format.h>

#include "app/serve/rules.hpp"
#include "base/number.hpp"
#include "base/text.hpp"
#include "engine/fit/fit.hpp"
#include "engine/geometry/parallel.hpp"

namespace arcpost::serve {
namespace {

/// Three points tell a shape from a neighbour that shares an edge with it. Their shares are uneven, so that they are
/// not alike on a symmetric one.
std::string points_on(const Path& path, const Affine& as_drawn) {
  std::vector<std::string> points;
  for (const double share : {0.13, 0.44, 0.81}) {
    const double along = share * static_cast<double>(path.pieces.size());
    const Vec2 point = as_drawn(path.pieces[static_cast<std::size_t>(along)].point_at(along - std::floor(along)));
    // Adding 0 turns -0 into 0, as reading the design back would.
    points.push_back(fmt::format("{},{}", toml_text(rounded(point.x, 5) + 0.0), toml_text(rounded(point.y, 5) + 0.0)));
  }
  return join(points, " ");
}

/// A profile's numbers are in mm, whatever the design's unit.
Json typed_settings(const Settings& own, const Settings& of_machine) {
  const Settings all = own.over(of_machine);
  Json typed = Json::object();
  for (const SettingSpec& spec : setting_specs()) {
    if (!all.has(spec.name)) continue;
    std::string text = join(all.texts(spec.name), " ");
    if (!own.has(spec.name) && parse_number(text) &&
        (spec.kind == SettingKind::length || spec.kind == SettingKind::feed))
      text += spec.kind == SettingKind::length ? " mm" : " mm/min";
    typed[spec.name] = text;
  }
  return typed;
}

/// With what the listed tool that they call adds.
Settings with_their_tool(const Settings& own, const Design& design) {
  Settings all = own.over(design.job);
  const auto called = std::ranges::find_if(design.tools, [&](const ListedTool& listed) {
    return all.has("tool_number") ? all.number("tool_number") == listed.tool.number
                                  : lower_case(all.text("tool_name").value_or("?")) == lower_case(listed.tool.name);
  });
  if (called == design.tools.end()) return all;
  Settings of_tool = called->defaults;
  if (called->tool.diameter > 0)
    of_tool.set("tool_diameter", plain_number(called->tool.diameter / mm_per_unit(design.job).value_or(1)));
  return own.over(of_tool.over(design.job));
}

/// A setting on which the path's operations differ is held as "varies".
Json held_by(const Path& path, const Design& design, const Settings& of_machine) {
  const Settings own = path.settings ? *path.settings : Settings();
  if (path.operations.empty()) return typed_settings(with_their_tool(own, design), of_machine);
  Json held;
  for (const std::uint32_t turn : path.operations) {
    const Json typed = typed_settings(with_their_tool(design.operations[turn].settings.over(own), design), of_machine);
    for (const auto& [name, value] : typed.items())
      held[name] = !held.contains(name) || held[name] == value ? value : Json("varies");
  }
  return held.is_null() ? Json::object() : held;
}

}  // namespace

Json held_settings(const Design& design, const Settings& of_machine) {
  Json held{{"ofMachine", typed_settings({}, of_machine)}, {"lists", Json::array()}, {"ofShape", Json::array()}};
  std::map<std::pair<const Settings*, std::vector<std::uint32_t>>, std::size_t> known;
  for (const Path& path : design.paths) {
    const auto [list, is_new] = known.try_emplace({path.settings.get(), path.operations}, known.size());
    if (is_new) held["lists"].push_back(held_by(path, design, of_machine));
    held["ofShape"].push_back(list->second);
  }
  return held;
}

std::string shapes_json(const Design& design) {
  std::vector<const Path*> paths;
  std::size_t pieces = 0;
  for (const std::vector<Path>* list : {&design.paths, &design.unselected}) {
    for (const Path& path : *list) pieces += paths.emplace_back(&path)->pieces.size();
  }
  // Finer than the program, so that its deviation shows on zooming in; but a large design would take too long to draw.
  constexpr std::size_t many_pieces = 10000;
  constexpr double finest = 1e-4;  // mm
  const double tolerance = std::max(finest, design.job.number("tolerance").value_or(default_tolerance));
  const double accuracy = pieces > many_pieces ? 5 * tolerance : std::min(tolerance, default_tolerance) / 5;
  const double unit = mm_per_unit(design.job).value_or(1);
  const Affine as_drawn = Affine::scale(1 / unit, 1 / unit) * design.placement.inverse();

  std::vector<std::string> shapes(paths.size());
  for_each_index(paths.size(), [&](std::size_t i) {
    const Path& path = *paths[i];
    const Contour outline = fit_path(path.pieces, path.closed, {.tolerance = accuracy, .effort = 1});
    const Json facts{{"name", path.name},
                     {"layer", path.layer},
                     {"color", path.color},
                     {"closed", path.closed},
                     {"isCut", i < design.paths.size()},
                     {"through", points_on(path, as_drawn)}};
    std::string& json = shapes[i] = json_text(facts);
    json.back() = ',';
    append_rows(json += R"("outline":[)", std::vector<Segment>(outline.begin(), outline.end()));
    json += "]}";
  });
  return "[" + join(shapes, ",") + "]";
}

}  // namespace arcpost::serve
