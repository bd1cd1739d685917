#include "app/draw/markup.hpp"

#include "base/encoding.hpp"
#include "base/number.hpp"

namespace arcpost {

std::string escaped_xml(std::string_view text) {
  std::string result;
  for (const char c : is_utf8(text) ? std::string(text) : decode_text(std::string(text))) {
    switch (c) {
      case '&': result += "&amp;"; break;
      case '<': result += "&lt;"; break;
      case '>': result += "&gt;"; break;
      case '"': result += "&quot;"; break;
      default: result += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
  }
  // U+FFFE and U+FFFF are valid UTF-8, but XML forbids them. They become U+FFFD.
  for (const char* forbidden : {"\xEF\xBF\xBE", "\xEF\xBF\xBF"})
    for (std::size_t at = 0; (at = result.find(forbidden, at)) != std::string::npos;) result[at + 2] = '\xBD';
  return result;
}

void append_svg_point(std::string& data, Vec2 point, int decimals) {
  append_number(data += ' ', point.x, decimals);
  append_number(data += ',', -point.y, decimals);
}

void append_svg_segment(std::string& data, const Segment& segment, bool moves_first, int decimals) {
  if (moves_first) append_svg_point(data += 'M', segment.start, decimals);
  if (segment.sagitta() * powers_of_ten.at(decimals) < 1) return append_svg_point(data += 'L', segment.end, decimals);
  // SVG gives an arc by its radius, which says little about the centre near half a turn.
  constexpr double largest_bulge = 0.6;
  if (std::abs(segment.bulge) > largest_bulge) {
    append_svg_segment(data, segment.part(0, 0.5), false, decimals);
    return append_svg_segment(data, segment.part(0.5, 1), false, decimals);
  }
  append_svg_point(data += 'A', {segment.radius(), -segment.radius()}, decimals);
  append_svg_point(data += segment.bulge > 0 ? " 0 0 0" : " 0 0 1", segment.end, decimals);
}

}  // namespace arcpost
