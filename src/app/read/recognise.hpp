#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/limits.hpp"
#include "interpret/text/line_reader.hpp"

namespace arcpost {

struct Recognised {
  /// A built-in one.
  std::string machine;
  /// As in "the program extrudes".
  std::string reason;
  /// Those that the program may just as well be for.
  std::vector<std::string> rivals{};
};

/// Which machine a program was made for, by its language, what its postprocessor says in it, and its name.
/// Appends to `start` what it
/// takes from the reader: the header, however long, and the first moves. `tail` is the program's end, if it can be had.
std::optional<Recognised> recognise_machine(LineReader& reader, std::string& start, std::string_view tail,
                                            const std::string& name, const Limits& limits);

/// Whether the text starts as cutter-location data does. It is read into `start`, if that is empty.
bool holds_cl_data(LineReader& reader, std::string& start);

/// The last part of a stream that can seek, where some slicers list their settings. It leaves the stream as it was.
std::string tail_of(std::istream& stream);

}  // namespace arcpost
