#include "interpret/text/line_reader.hpp"

#include "base/encoding.hpp"
#include "base/error.hpp"

namespace arcpost {
namespace {

constexpr std::size_t batch = std::size_t{1} << 18U;
constexpr std::size_t longest_line = 16 * batch;

/// One code unit at a time: a program's words are ASCII, so a surrogate pair can only be part of a comment.
std::string narrowed(std::string_view bytes, const std::string& encoding) {
  const std::size_t width = encoding.find("32") != std::string::npos ? 4 : 2;
  const bool big_endian = encoding.ends_with("BE");
  std::string text;
  for (std::size_t at = 0; at + width <= bytes.size(); at += width) {
    char32_t unit = 0;
    for (std::size_t i = 0; i < width; ++i)
      unit = unit * 256 + static_cast<unsigned char>(bytes[at + (big_endian ? i : width - 1 - i)]);
    append_utf8(text, unit);
  }
  return text;
}

}  // namespace

Line take_line(std::string_view& rest) {
  // Looking only a little way ahead keeps a file with bare carriage returns linear.
  constexpr std::size_t usual_line = 256;
  std::size_t length = rest.substr(0, usual_line).find('\n');
  length = length == std::string_view::npos ? rest.find_first_of("\r\n")
                                            : std::min(length, rest.substr(0, length).find('\r'));
  length = std::min(length, rest.size());
  const std::string_view after = rest.substr(length);
  // Text that was converted for Windows twice has two carriage returns.
  const bool is_one_byte = after.empty() || after.front() == '\n';
  const Line line{
      rest.substr(0, length),
      after.substr(0, is_one_byte ? 1 : (after.starts_with("\r\n") ? 2 : (after.starts_with("\r\r\n") ? 3 : 1)))};
  rest.remove_prefix(length + line.ending.size());
  return line;
}

bool LineReader::fill() {
  const std::size_t start = pending_.size();
  pending_.resize(start + batch);
  stream_.read(&pending_[start], static_cast<std::streamsize>(batch));
  if (stream_.bad()) fail_at({file_}, "reading failed part of the way through; check the disk");
  pending_.resize(start + static_cast<std::size_t>(stream_.gcount()));
  const bool is_first = bytes_read_ == 0;
  bytes_read_ += pending_.size() - start;
  if (is_first) wide_ = wide_encoding(pending_);
  if (!wide_.empty()) pending_.replace(start, batch, narrowed(std::string_view(pending_).substr(start), wide_));
  if (is_first && pending_.starts_with("\xEF\xBB\xBF")) {
    had_mark_ = true;
    pending_.erase(0, 3);
  }
  return !stream_.eof() && !stream_.fail();
}

bool LineReader::append_lines(std::string& text) {
  std::size_t length = 0;
  while (length == 0) {
    if (!fill()) {
      length = pending_.size();
      break;
    }
    // A last \r or two may be the start of a line end.
    const std::size_t unsure = pending_.ends_with("\r\r") ? 2 : (pending_.ends_with('\r') ? 1 : 0);
    length = std::string_view(pending_).substr(0, pending_.size() - unsure).find_last_of("\r\n") + 1;
    if (pending_.size() > longest_line)
      fail_at({file_}, "a line is over {} MB long, so this is not G-code; check the file", longest_line >> 20U);
  }
  text.append(pending_, 0, length);
  pending_.erase(0, length);
  return length > 0;
}

}  // namespace arcpost
