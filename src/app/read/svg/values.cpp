#include "app/read/svg/values.hpp"

#include <array>

#include "base/error.hpp"
#include "base/text.hpp"
#include "base/units.hpp"

namespace arcpost::svg {
namespace {

std::optional<double> unit_size(const std::string& unit, const Measures& measures, Along along) {
  constexpr std::array<std::pair<std::string_view, double>, 6> per_inch{
      {{"in", 1}, {"mm", mm_per_inch}, {"cm", mm_per_inch / 10}, {"q", mm_per_inch * 4}, {"pt", 72}, {"pc", 6}}};
  if (unit.empty() || unit == "px") return 1;
  for (const auto& [name, count] : per_inch) {
    if (unit == name) return measures.px_per_inch / count;
  }
  if (unit == "em") return measures.font_size;
  if (unit == "rem") return Measures{}.font_size;
  if (unit == "ex" || unit == "ch") return measures.font_size / 2;
  const Vec2 percent = measures.viewport / 100;
  if (unit == "vw" || (unit == "%" && along == Along::x)) return percent.x;
  if (unit == "vh" || (unit == "%" && along == Along::y)) return percent.y;
  if (unit == "vmin") return std::min(percent.x, percent.y);
  if (unit == "vmax") return std::max(percent.x, percent.y);
  if (unit == "%") return norm(percent) / std::sqrt(2.0);
  return std::nullopt;
}

std::optional<Affine> transform_of(std::string_view name, const std::vector<double>& v) {
  const std::size_t count = v.size();
  if (name == "matrix" && count == 6) return Affine{{v[0], v[1]}, {v[2], v[3]}, {v[4], v[5]}};
  if (name == "translate" && (count == 1 || count == 2)) return Affine::shift({v[0], count == 2 ? v[1] : 0});
  if (name == "translate3d" && count == 3) return Affine::shift({v[0], v[1]});
  if (name == "translateX" && count == 1) return Affine::shift({v[0], 0});
  if (name == "translateY" && count == 1) return Affine::shift({0, v[0]});
  if (name == "translateZ" && count == 1) return Affine{};
  if (name == "scaleX" && count == 1) return Affine::scale(v[0], 1);
  if (name == "scaleY" && count == 1) return Affine::scale(1, v[0]);
  if (name == "skew" && (count == 1 || count == 2))
    return Affine{{1, count == 2 ? std::tan(radians(v[1])) : 0}, {std::tan(radians(v[0])), 1}, {}};
  if (name == "scale" && (count == 1 || count == 2)) return Affine::scale(v[0], v.back());
  if ((name == "rotate" || name == "rotateZ") && count == 1) return Affine::rotation(radians(v[0]));
  if (name == "rotate" && count == 3)
    return Affine::shift({v[1], v[2]}) * Affine::rotation(radians(v[0])) * Affine::shift({-v[1], -v[2]});
  if (name == "skewX" && count == 1) return Affine{{1, 0}, {std::tan(radians(v[0])), 1}, {}};
  if (name == "skewY" && count == 1) return Affine{{1, std::tan(radians(v[0]))}, {0, 1}, {}};
  return std::nullopt;
}

/// Lengths in user units, and angles in degrees. CSS gives them units.
std::vector<double> arguments_of(std::string_view name, std::string_view text, const Measures& measures) {
  std::vector<double> numbers;
  for (skip_separator(text); !text.empty(); skip_separator(text)) {
    const std::string_view whole = text;
    const std::optional<double> number = take_number(text);
    const std::string unit = lower_case(text.substr(
        0, std::find_if(text.begin(), text.end(), [](char c) { return !is_letter(c) && c != '%'; }) - text.begin()));
    text.remove_prefix(unit.size());
    constexpr std::array<std::pair<std::string_view, double>, 4> angles{
        {{"deg", 1}, {"rad", degrees(1)}, {"grad", 0.9}, {"turn", 360}}};
    std::optional<double> size =
        unit == "%" && name.starts_with("scale")
            ? 0.01
            : unit_size(unit, measures, name.ends_with('Y') || !numbers.empty() ? Along::y : Along::x);
    for (const auto& [angle, in_degrees] : angles) size = unit == angle ? in_degrees : size;
    if (!number || !size) fail("a number should stand at `{}`; mend the list", excerpt(whole));
    numbers.push_back(*number * *size);
  }
  return numbers;
}

}  // namespace

std::optional<double> parse_length(std::string_view text, const Measures& measures, Along along) {
  std::string_view rest = trim(text);
  if (rest.empty() || rest == "auto") return std::nullopt;
  const std::optional<double> value = take_number(rest);
  const std::optional<double> unit = unit_size(lower_case(trim(rest)), measures, along);
  if (!value || !unit)
    fail("`{}` is not a length; write a number, with a unit such as mm or px if you like", excerpt(text));

  return *value * *unit;
}

void skip_separator(std::string_view& text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  if (text.starts_with(',')) text.remove_prefix(1);
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
}

std::vector<double> parse_numbers(std::string_view text) {
  std::vector<double> numbers;
  for (skip_separator(text); !text.empty(); skip_separator(text)) {
    const std::optional<double> number = take_number(text);
    if (!number) fail("a number should stand at `{}`; mend the list", excerpt(text));
    numbers.push_back(*number);
    if (text.starts_with("px")) text.remove_prefix(2);  // as CSS writes them
  }
  return numbers;
}

Affine parse_transform(std::string_view text, const Measures& measures) {
  Affine result;
  if (trim(text) == "none") return result;
  for (skip_separator(text); !text.empty(); skip_separator(text)) {
    const std::size_t open = text.find('(');
    const std::size_t close = text.find(')');
    const bool bracketed = open < close && close != std::string_view::npos;
    const std::string_view name = trim(text.substr(0, open));
    const std::optional<Affine> next =
        bracketed ? transform_of(name, arguments_of(name, text.substr(open + 1, close - open - 1), measures))
                  : std::nullopt;
    if (!next) fail("`{}` is not a transform; use matrix, translate, scale, rotate, skewX or skewY", excerpt(text));
    result = result * *next;
    text.remove_prefix(close + 1);
  }
  return result;
}

Vec2 parse_origin(std::string_view text, const Measures& measures) {
  std::vector<std::string_view> words = split(text, " \t\r\n");
  if (words.empty() || words[0] == "initial" || words[0] == "unset") return {};
  words.resize(2, "center");
  if (words[0] == "top" || words[0] == "bottom" || words[1] == "left" || words[1] == "right")
    std::swap(words[0], words[1]);
  const auto along = [&](std::string_view word, Along axis) {
    if (word == "left" || word == "top") return 0.0;
    const std::string_view length = word == "center" ? "50%" : (word == "right" || word == "bottom" ? "100%" : word);
    return parse_length(length, measures, axis).value_or(0);
  };
  return {along(words[0], Along::x), along(words[1], Along::y)};
}

std::optional<Box> parse_view_box(std::string_view text) {
  const std::vector<double> v = parse_numbers(text);
  if (v.empty()) return std::nullopt;
  if (v.size() != 4 || v[2] <= 0 || v[3] <= 0)
    fail("the viewBox `{}` is wrong; give x, y, and a width and height above 0", excerpt(text));
  return Box{{v[0], v[1]}, {v[0] + v[2], v[1] + v[3]}};
}

Affine fit_view_box(const Box& view, Vec2 size, std::string_view aspect) {
  const auto says = [&](std::string_view word) { return aspect.find(word) != std::string_view::npos; };
  Vec2 scale{size.x / view.size().x, size.y / view.size().y};
  if (!says("none")) scale.x = scale.y = says("slice") ? std::max(scale.x, scale.y) : std::min(scale.x, scale.y);
  const auto share = [&](std::string_view least, std::string_view most) {
    return says(least) ? 0 : (says(most) ? 1 : 0.5);
  };
  const Vec2 margin{share("xMin", "xMax") * (size.x - scale.x * view.size().x),
                    share("YMin", "YMax") * (size.y - scale.y * view.size().y)};
  return Affine::shift(margin) * Affine::scale(scale.x, scale.y) * Affine::shift(-view.low);
}

}  // namespace arcpost::svg
