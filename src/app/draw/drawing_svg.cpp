#include <fmt/format.h>

#include <map>

#include "app/draw/drawing.hpp"
#include "app/draw/markup.hpp"
#include "base/text.hpp"
#include "base/units.hpp"

namespace arcpost {
namespace {

constexpr int decimals = 8;

std::string path_data(const ExportedPath& path, double unit) {
  std::string data;
  for (const auto& part : path.parts) {
    if (const auto* segment = std::get_if<Segment>(&part)) {
      append_svg_segment(data, {segment->start / unit, segment->end / unit, segment->bulge}, data.empty(), decimals);
      continue;
    }
    const std::vector<Vec2>& points = std::get<ControlNet>(part).points;
    if (data.empty()) append_svg_point(data += 'M', points.front() / unit, decimals);
    data += std::string_view("LQC").at(points.size() - 2);
    for (std::size_t i = 1; i < points.size(); ++i) append_svg_point(data, points[i] / unit, decimals);
  }
  return path.source->closed && !data.empty() ? data + "Z" : data;
}

}  // namespace

std::string drawing_svg(const std::vector<ExportedPath>& paths, const Box& extent, bool in_inches) {
  const double unit = in_inches ? mm_per_inch : 1;
  const Vec2 page{std::max(1.0, std::ceil(extent.high.x / unit)), std::max(1.0, std::ceil(extent.high.y / unit))};
  std::string svg = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" "
      "xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\" "
      "width=\"{0:.0f}{2}\" height=\"{1:.0f}{2}\" viewBox=\"0 -{1:.0f} {0:.0f} {1:.0f}\" overflow=\"visible\" "
      "fill=\"none\" stroke-width=\"{3}\">\n",
      page.x, page.y, in_inches ? "in" : "mm", plain_number(0.2 / unit));
  std::vector<std::pair<std::string, std::string>> layers;
  std::map<std::string, std::size_t> positions;
  for (const ExportedPath& path : paths) {
    const Path& source = *path.source;
    const auto [position, is_new] = positions.try_emplace(source.layer, layers.size());
    if (is_new) layers.emplace_back(source.layer, "");
    const std::string label =
        source.name.empty() ? "" : fmt::format(" inkscape:label=\"{}\"", escaped_xml(source.name));
    layers[position->second].second +=
        fmt::format("<path{} stroke=\"{}\" d=\"{}\"/>\n", label,
                    source.color.starts_with('#') ? escaped_xml(source.color) : "#000000", path_data(path, unit));
  }
  for (const auto& [name, elements] : layers)
    svg += name.empty() ? elements
                        : fmt::format("<g inkscape:groupmode=\"layer\" inkscape:label=\"{}\">\n{}</g>\n",
                                      escaped_xml(name), elements);
  return svg + "</svg>\n";
}

}  // namespace arcpost
