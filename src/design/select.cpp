#include "design/select.hpp"

#include <algorithm>
#include <charconv>
#include <set>

#include "base/encoding.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "design/color.hpp"

namespace arcpost {
namespace {

std::string choices(const Design& design, std::string Path::*field, const std::string& wanted) {
  std::set<std::string> found;
  for (const Path& path : design.paths) found.insert(path.*field);
  found.erase("");
  std::vector<std::string> known;
  known.reserve(found.size());
  for (const std::string& name : found) known.push_back(excerpt(name));
  return known.empty() ? "the design has none, so leave this out" : suggestion(wanted, known);
}

/// "green" is #00ff00 in CAD and #008000 on the web, so it finds both.
std::set<std::string> colors_meant(const std::string& word) {
  const double number = parse_number(word).value_or(0);
  if (number >= 1 && number <= 255) return {dxf_color(static_cast<int>(number))};
  if (lower_case(word) == "green") return {"#008000", "#00ff00"};
  return {parse_color(word).value_or(parse_color("#" + word).value_or(lower_case(word)))};
}

bool passes_any(const std::vector<PathTest>& tests, const Path& path) {
  return tests.empty() || std::any_of(tests.begin(), tests.end(), [&](const PathTest& test) { return test(path); });
}

}  // namespace

std::string unescaped_layer(std::string_view id) {
  std::string name;
  while (!id.empty()) {
    unsigned code = 0;
    const char* const end = id.data() + id.size();
    const char* const after = id.starts_with("_x") ? std::from_chars(id.data() + 2, end, code, 16).ptr : id.data();
    const std::ptrdiff_t digits = after - id.data() - 2;
    const bool is_escape = (digits == 2 || digits == 4) && after != end && *after == '_' && code >= ' ';
    is_escape ? append_utf8(name, code) : void(name += id.front());
    id.remove_prefix(is_escape ? static_cast<std::size_t>(digits) + 3 : 1);
  }
  return name;
}

PathTest layer_test(const std::string& layer) {
  const auto plain = [](const std::string& name) { return replace_all(lower_case("/" + name + "/"), "_", " "); };
  return [plain, wanted = plain(unescaped_layer(layer))](const Path& path) {
    return plain(unescaped_layer(path.layer)).find(wanted) != std::string::npos;
  };
}

PathTest color_test(const std::string& color) {
  return [meant = colors_meant(color)](const Path& path) { return meant.contains(path.color); };
}

PathTest on_layer(const Design& design, const std::string& layer, const Place& place) {
  PathTest test = layer_test(layer);
  // Where two layers differ only in that, the one that is spelled so is meant.
  PathTest as_spelled = [wanted = lower_case("/" + layer + "/")](const Path& path) {
    return lower_case("/" + path.layer + "/").find(wanted) != std::string::npos;
  };
  if (std::any_of(design.paths.begin(), design.paths.end(), as_spelled)) return as_spelled;
  if (std::none_of(design.paths.begin(), design.paths.end(), test))
    fail_at(place, "there is nothing to cut on a layer `{}`; {}", excerpt(layer), choices(design, &Path::layer, layer));
  return test;
}

PathTest in_color(const Design& design, const std::string& color, const Place& place) {
  PathTest test = color_test(color);
  if (std::none_of(design.paths.begin(), design.paths.end(), test))
    fail_at(place, "nothing has the colour `{}`; {}", excerpt(color), choices(design, &Path::color, color));
  return test;
}

void select(Design& design, const Settings& settings) {
  std::vector<PathTest> layers;
  std::vector<PathTest> colors;
  for (const std::string& name : settings.texts("layer"))
    layers.push_back(on_layer(design, name, settings.place("layer")));
  for (const std::string& name : settings.texts("color"))
    colors.push_back(in_color(design, name, settings.place("color")));
  if (layers.empty() && colors.empty()) return;
  const auto rest = std::stable_partition(design.paths.begin(), design.paths.end(), [&](const Path& path) {
    return passes_any(layers, path) && passes_any(colors, path);
  });
  std::move(rest, design.paths.end(), std::back_inserter(design.unselected));
  design.paths.erase(rest, design.paths.end());
  if (design.paths.empty())
    fail("nothing is both on that layer and in that colour; `arcpost inspect` lists what there is");
}

}  // namespace arcpost
