#include "post/listing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "post/words.hpp"

namespace arcpost {

std::string& Listing::begin_line() {
  constexpr std::uint32_t largest_line_number = 99999;
  if (profile_.dialect == Dialect::heidenhain) {
    text_ += continues_ ? "    " : fmt::format_int(blocks_++).str() + ' ';
  } else if (profile_.text.line_numbers) {
    text_ += fmt::format("N{} ", lines_ % largest_line_number + 1);
  }
  return text_;
}

void Listing::end_line() {
  continues_ = text_.ends_with('~');
  text_ += '\n';
  ++lines_;
}

void Listing::line(std::string_view words) {
  if (words.empty()) return;
  // Neither the tape mark nor the program number may have a line number.
  (words.front() == '%' || words.front() == 'O' ? text_ : begin_line()) += words;
  end_line();
}

void Listing::remark(std::string_view text) {
  constexpr std::size_t width = 50;
  const std::string safe = harmless_text(text, text.size());
  for (std::string_view rest = safe; !rest.empty();) {
    const std::size_t end = rest.size() <= width ? rest.size() : std::min(rest.rfind(' ', width), width);
    const std::string part(rest.substr(0, end));
    // Controllers and their screens take a comment that starts so for a command.
    constexpr std::array commands{"MSG", "DEBUG", "PRINT", "LOG", "PROBE", "PY", "ABORT", "AXIS", "PREVIEW", "RPY"};
    const bool may_act =
        std::ranges::any_of(commands, [&](const char* word) { return upper_case(part).starts_with(word); });
    comment(may_act ? "- " + part : part);
    rest = trim(rest.substr(end));
  }
}

void Listing::comment(std::string_view words) {
  constexpr std::size_t longest = 60;
  constexpr int frame_length = 10;  // a line number and the brackets
  const int room = profile_.text.line_length - frame_length;
  std::string safe =
      harmless_text(words, profile_.text.line_length > 0 ? std::min<std::size_t>(longest, std::max(room, 0)) : longest);
  if (!profile_.text.reads_lower_case) safe = upper_case(safe);
  if (profile_.text.comments != CommentStyle::none)
    line(profile_.text.comments == CommentStyle::brackets ? "(" + safe + ")" : "; " + safe);
}

}  // namespace arcpost
