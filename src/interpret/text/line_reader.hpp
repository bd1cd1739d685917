#pragma once

#include <istream>
#include <optional>
#include <string>
#include <string_view>

namespace arcpost {

struct Line {
  std::string_view text;
  /// `\n`, `\r\n`, `\r\r\n`, `\r`, or nothing at the end of the file.
  std::string_view ending;
};

/// Takes the first line off `rest`, which must not be empty.
Line take_line(std::string_view& rest);

/// Hands out a program a few whole lines at a time, so that memory stays bounded however long it is.
class LineReader {
 public:
  LineReader(std::istream& stream, std::string file) : stream_(stream), file_(std::move(file)) {}

  /// Appends about a quarter of a megabyte of whole lines. Returns false at the end.
  bool append_lines(std::string& text);

  /// A byte-order mark that stood before the first line, and is not handed out.
  [[nodiscard]] bool had_mark() const { return had_mark_; }
  /// The file was UTF-16 or UTF-32, and is handed out as UTF-8.
  [[nodiscard]] bool was_wide() const { return !wide_.empty(); }
  [[nodiscard]] bool is_done() const { return stream_.eof() && pending_.empty(); }
  [[nodiscard]] std::size_t bytes_read() const { return bytes_read_; }

 private:
  bool fill();

  std::istream& stream_;
  std::string file_;
  std::string pending_;
  std::string wide_;
  std::size_t bytes_read_ = 0;
  bool had_mark_ = false;
};

}  // namespace arcpost
