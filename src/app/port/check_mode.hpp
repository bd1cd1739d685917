#pragma once

#include <functional>

#include "base/limits.hpp"
#include "model/notes/notes.hpp"

namespace arcpost {

/// What a controller said of a program.
struct ControllerVerdict {
  /// Its banner; empty if it gave none.
  std::string firmware{};
  std::size_t sent = 0;
  std::size_t refused = 0;
  std::size_t withheld = 0;
  /// Every line was sent or withheld.
  bool is_complete = false;
  /// Its errors, the lines that were withheld, and what ended the run early.
  std::vector<Note> problems{};
};

/// Gives the program's next line and its number, or returns false at the end.
using NextLine = std::function<bool(std::string_view& text, std::size_t& number)>;

/// Streams a program to a Grbl or a grblHAL in its check mode, and no line outside it. Throws an input error if the
/// port cannot be opened.
ControllerVerdict check_on_port(const std::string& device, int baud, const NextLine& next_line, const Limits& limits);

}  // namespace arcpost
