#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "model/machine/profile.hpp"

namespace arcpost {

/// Appends lines to a program's text, with the controller's line numbers and comments.
class Listing {
 public:
  Listing(const Profile& profile, std::string& text) : profile_(profile), text_(text) {}

  /// The text to append the line's words to.
  std::string& begin_line();
  void end_line();
  /// An empty one is left out.
  void line(std::string_view words);
  /// Any text is safe here, but a user's must not come first, where it could be `MSG`.
  void comment(std::string_view words);
  /// A user's text by itself, on as many lines as it takes.
  void remark(std::string_view text);

  /// The number of the last whole line, from 1.
  [[nodiscard]] std::uint32_t lines() const { return lines_; }

 private:
  const Profile& profile_;
  std::string& text_;
  std::uint32_t lines_ = 0;
  std::uint32_t blocks_ = 0;
  /// A Heidenhain block goes on after `~`, with no new number.
  bool continues_ = false;
};

}  // namespace arcpost
