#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace arcpost {

/// A program's text, read as it is needed. What a jump cannot come back to is let go, so a plain program streams.
class Tape {
 public:
  /// Appends whole lines, or returns false at the end.
  using Feed = std::function<bool(std::string&)>;

  /// The start of a line.
  struct Mark {
    std::size_t part = 0;
    std::size_t offset = 0;
    std::size_t line = 1;

    friend bool operator==(const Mark&, const Mark&) = default;
    friend bool operator<(const Mark& a, const Mark& b) {
      return a.part != b.part ? a.part < b.part : a.offset < b.offset;
    }
    friend bool operator<=(const Mark& a, const Mark& b) { return !(b < a); }
  };

  explicit Tape(Feed feed) : feed_(std::move(feed)) {}

  /// The line at the mark, which moves on to the next. It holds until the next call. Nothing at the end, or where the
  /// text has been let go.
  std::optional<std::string_view> next(Mark& mark);
  /// Whether `next` gave nothing as the text is no longer there.
  [[nodiscard]] bool is_gone(const Mark& mark) const {
    return mark.part < parts_.size() && parts_[mark.part].text.empty();
  }

  [[nodiscard]] bool has_gaps() const { return has_gaps_; }
  /// The next place after it whose text is there.
  [[nodiscard]] Mark after_gap(Mark mark) const;

  /// While this is on, all that is read stays. The first megabyte always does.
  void keep(bool keeps, const Mark& from);
  /// Of the farthest that has been read.
  [[nodiscard]] std::size_t last_line() const { return last_line_; }

 private:
  struct Part {
    std::string text{};
    std::size_t first_line = 1;
    bool is_kept = false;
    /// Then a carriage return by itself ends a block, and does not count as a line.
    bool has_line_feeds = false;
  };

  Feed feed_;
  std::vector<Part> parts_;
  std::size_t bytes_ = 0;
  std::size_t last_line_ = 0;
  bool keeps_ = false;
  bool has_gaps_ = false;
  bool has_ended_ = false;
};

}  // namespace arcpost
