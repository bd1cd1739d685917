#pragma once

#include <string>
#include <string_view>

namespace arcpost {

/// What may be sent of one line of a program to a Grbl or a grblHAL in check mode.
struct Screened {
  /// The line without its comments. Empty if nothing is to be sent.
  std::string text;
  /// Why the line is withheld, as in "G10 is stored even in check mode"; empty if it is not.
  std::string reason;
  /// Without this line, the controller takes the tool to be somewhere else.
  bool moves_the_zero = false;
};

/// The two firmwares may give the same banner, so what either would store or act on is withheld from both.
Screened screen_line(std::string_view line);

}  // namespace arcpost
