#include "model/design/color.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "base/text.hpp"

namespace arcpost {
namespace {

constexpr std::array<std::pair<std::string_view, unsigned>, 24> names{{
    {"black", 0x000000},   {"white", 0xffffff},  {"red", 0xff0000},    {"lime", 0x00ff00},   {"green", 0x008000},
    {"blue", 0x0000ff},    {"yellow", 0xffff00}, {"cyan", 0x00ffff},   {"aqua", 0x00ffff},   {"magenta", 0xff00ff},
    {"fuchsia", 0xff00ff}, {"gray", 0x808080},   {"grey", 0x808080},   {"silver", 0xc0c0c0}, {"maroon", 0x800000},
    {"olive", 0x808000},   {"navy", 0x000080},   {"purple", 0x800080}, {"teal", 0x008080},   {"orange", 0xffa500},
    {"brown", 0xa52a2a},   {"pink", 0xffc0cb},   {"gold", 0xffd700},   {"violet", 0xee82ee},
}};

unsigned dxf_value(int number) {
  constexpr std::array<unsigned, 10> first{0,        0xff0000, 0xffff00, 0x00ff00, 0x00ffff,
                                           0x0000ff, 0xff00ff, 0,        0x808080, 0xc0c0c0};
  constexpr std::array<unsigned, 6> greys{0x33, 0x50, 0x69, 0x82, 0xbe, 0xff};
  if (number < 10 || number > 255) return first.at(number > 0 && number < 10 ? number : 0);
  if (number >= 250) return 0x010101 * greys.at(number - 250);
  // Each ten is a hue 15° on, in five shades; odd numbers are pale.
  constexpr std::array<double, 5> shades{255, 165, 127, 76, 38};
  const int hue = number / 10 - 1;
  const double saturation = number % 2 == 0 ? 1 : 0.5;
  unsigned rgb = 0;
  for (const int channel : {5, 3, 1}) {
    const double k = std::fmod(channel + hue / 4.0, 6);
    rgb = rgb * 256 + static_cast<unsigned>(shades.at(number % 10 / 2) *
                                            (1 - saturation * std::clamp(std::min(k, 4 - k), 0.0, 1.0)));
  }
  return rgb;
}

std::optional<std::string> parse_rgb(std::string_view arguments) {
  const std::vector<std::string_view> parts = split(arguments, ", /)");
  if (parts.size() < 3) return std::nullopt;
  unsigned rgb = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    std::string_view rest = parts[i];
    const std::optional<double> value = take_number(rest);
    if (!value) return std::nullopt;
    rgb = rgb * 256 + static_cast<unsigned>(std::lround(std::clamp(*value * (rest == "%" ? 2.55 : 1), 0.0, 255.0)));
  }
  return hex_color(rgb);
}

}  // namespace

std::string hex_color(unsigned rgb) { return fmt::format("#{:06x}", rgb & 0xffffffU); }

std::string dxf_color(int number) { return hex_color(dxf_value(number)); }

unsigned color_value(std::string_view color) {
  unsigned rgb = 0;
  if (color.starts_with('#')) std::from_chars(color.data() + 1, color.data() + color.size(), rgb, 16);
  return rgb;
}

int nearest_dxf_color(std::string_view color) {
  const auto difference = [wanted = color_value(color)](int number) {
    int sum = 0;
    for (const unsigned shift : {0U, 8U, 16U})
      sum +=
          std::abs(static_cast<int>((dxf_value(number) >> shift) & 255U) - static_cast<int>((wanted >> shift) & 255U));
    return sum;
  };
  int best = 1;
  for (int number = 2; number < 256 && difference(best) > 0; ++number) {
    if (difference(number) < difference(best)) best = number;
  }
  return best;
}

bool is_clear_color(std::string_view text) {
  const std::string word = lower_case(trim(text));
  if (word.starts_with('#'))
    return (word.size() == 9 && word.ends_with("00")) || (word.size() == 5 && word.ends_with('0'));
  if (!word.starts_with("rgb") && !word.starts_with("hsl")) return word == "transparent";
  const std::vector<std::string_view> parts = split(word, "(, /)%");
  return parts.size() == 5 && parse_number(parts.back()) == 0;
}

std::optional<std::string> parse_color(std::string_view text) {
  const std::string word = lower_case(trim(text));
  if (word.starts_with('#') && word.find_first_not_of("0123456789abcdef", 1) == std::string::npos) {
    if (word.size() == 7 || word.size() == 9) return word.substr(0, 7);
    if (word.size() == 4 || word.size() == 5)
      return std::string{'#', word[1], word[1], word[2], word[2], word[3], word[3]};
  }
  if (word.starts_with("rgb(") || word.starts_with("rgba("))
    return parse_rgb(std::string_view(word).substr(word.find('(') + 1));
  for (const auto& [name, rgb] : names) {
    if (word == name) return hex_color(rgb);
  }
  return std::nullopt;
}

}  // namespace arcpost
