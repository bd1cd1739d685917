#include "app/read/size.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "base/units.hpp"

namespace arcpost {

std::optional<std::string> doubt_about_size(Vec2 size, const Collector::Scale& scale, const Settings& settings) {
  if (settings.has(scale.setting) || settings.has("scale") || settings.has("width") || settings.has("height"))
    return std::nullopt;
  // In mm. Few tables take more than a sheet of 8 ft; those that do are worked in mm.
  constexpr double largest_in_other_units = 2500;
  constexpr double largest = 6500;
  // A drawing in inches that names no unit comes out about this small.
  constexpr double smallest_if_unstated = 12;
  constexpr double smallest = 2;
  const double longer = std::max(size.x, size.y);
  const bool is_large = longer > (scale.mm_per_unit > 1 ? largest_in_other_units : largest);
  const bool is_small = longer < (scale.is_stated || scale.mm_per_unit != 1 ? smallest : smallest_if_unstated);
  if (!is_large && !is_small) return std::nullopt;
  const auto text = [](Vec2 of) { return fmt::format("{} × {} mm", plain_number(of.x, 2), plain_number(of.y, 2)); };
  std::string remedy = "if that is wrong, give --width or --scale";
  if (scale.setting == "units" && scale.mm_per_unit != 1) {
    remedy = fmt::format("with --units mm it is {}", text(size / scale.mm_per_unit));
  } else if (scale.setting == "units" && is_small) {
    remedy = fmt::format("with --units inch it is {}, or give --width", text(mm_per_inch * size));
  }
  return fmt::format("the drawing is {}, which is unusually {}; {}", text(size), is_large ? "large" : "small", remedy);
}

}  // namespace arcpost
