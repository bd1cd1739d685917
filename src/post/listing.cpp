#include "post/listing.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "post/words.hpp"

namespace arcpost {

std::string& Listing::begin_line() {
  constexpr std::uint32_t largest_line_number = 99999;
  if (profile_.dialect == Dialect::heidenhain) {
    text_ += continues_ ? "    " : fmt::format("{} ", blocks_++);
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
