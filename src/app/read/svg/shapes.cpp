#include "app/read/svg/shapes.hpp"

#include <optional>

#include "base/error.hpp"

namespace arcpost::svg {
namespace {

class Shape {
 public:
  Shape(pugi::xml_node element, const Declared& declared, const Measures& measures, Outline& outline)
      : element_(element), declared_(declared), measures_(measures), outline_(outline) {}

  void line() const {
    outline_.move_to(point("x1", "y1"));
    outline_.line_to(point("x2", "y2"));
  }

  void polyline(bool closed) const {
    const std::vector<double> numbers = parse_numbers(element_.attribute("points").value());
    if (numbers.size() % 2 != 0) fail("`points` ends on half a point; add the missing number");
    for (std::size_t i = 0; i < numbers.size(); i += 2) {
      if (i == 0) outline_.move_to({numbers[0], numbers[1]});
      outline_.line_to({numbers[i], numbers[i + 1]});
    }
    if (closed) outline_.close();
  }

  void circle() const {
    const double radius = size("r", Along::diagonal).value_or(0);
    ellipse({radius, radius});
  }

  void ellipse(Vec2 radii) const {
    if (radii.x == 0 || radii.y == 0) return;
    const Vec2 centre = point("cx", "cy");
    outline_.move_to(centre + Vec2{radii.x, 0});
    for (const double side : {-1, 1}) outline_.arc_to(radii, 0, false, true, centre + Vec2{side * radii.x, 0});
    outline_.close();
  }

  void rectangle() const {
    const Vec2 low = point("x", "y");
    const Vec2 extent{size("width", Along::x).value_or(0), size("height", Along::y).value_or(0)};
    if (extent.x == 0 || extent.y == 0) return;
    Vec2 round{std::min(radii().x, extent.x / 2), std::min(radii().y, extent.y / 2)};
    if (round.x == 0 || round.y == 0) round = {};
    const Vec2 high = low + extent;
    const auto side = [&](Vec2 line_end, Vec2 corner_end) {
      outline_.line_to(line_end);
      outline_.arc_to(round, 0, false, true, corner_end);
    };
    outline_.move_to({low.x + round.x, low.y});
    side({high.x - round.x, low.y}, {high.x, low.y + round.y});
    side({high.x, high.y - round.y}, {high.x - round.x, high.y});
    side({low.x + round.x, high.y}, {low.x, high.y - round.y});
    side({low.x, low.y + round.y}, {low.x + round.x, low.y});
    outline_.close();
  }

  /// Either stands in for the other.
  [[nodiscard]] Vec2 radii() const {
    const std::optional<double> x = size("rx", Along::x);
    const std::optional<double> y = size("ry", Along::y);
    return {x.value_or(y.value_or(0)), y.value_or(x.value_or(0))};
  }

 private:
  [[nodiscard]] std::optional<double> length(const char* name, Along along) const {
    return parse_length(declared_.find(name).value_or(element_.attribute(name).value()), measures_, along);
  }

  [[nodiscard]] std::optional<double> size(const char* name, Along along) const {
    const std::optional<double> value = length(name, along);
    if (value && *value < 0) fail("`{}` is negative; give a size above 0", name);
    return value;
  }

  [[nodiscard]] Vec2 point(const char* x, const char* y) const {
    return {length(x, Along::x).value_or(0), length(y, Along::y).value_or(0)};
  }

  pugi::xml_node element_;
  const Declared& declared_;
  const Measures& measures_;
  Outline& outline_;
};

/// CSS writes it as path("…").
std::string_view path_data(std::string_view value) {
  if (value == "none") return {};
  const std::size_t open = value.starts_with("path(") ? value.find_first_of("\"'") : std::string_view::npos;
  return open == std::string_view::npos ? value : value.substr(open + 1, value.find_last_of("\"'") - open - 1);
}

}  // namespace

bool is_shape(std::string_view name) {
  return name == "path" || name == "line" || name == "polyline" || name == "polygon" || name == "circle" ||
         name == "ellipse" || name == "rect";
}

void draw_shape(pugi::xml_node element, std::string_view name, const Declared& declared, const Measures& measures,
                Outline& outline) {
  const Shape shape(element, declared, measures, outline);
  if (name == "path") draw_path_data(path_data(declared[Property::d]), outline);
  if (name == "line") shape.line();
  if (name == "polyline" || name == "polygon") shape.polyline(name == "polygon");
  if (name == "circle") shape.circle();
  if (name == "ellipse") shape.ellipse(shape.radii());
  if (name == "rect") shape.rectangle();
}

}  // namespace arcpost::svg
