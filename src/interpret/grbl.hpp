#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "interpret/command.hpp"
#include "interpret/modes.hpp"

// Grbl 1.1's parser has rules of its own, and an order in which it applies them, which decides the error's number.
namespace arcpost {

/// What reaches the parser of a line: no comments, spaces, slashes or real-time commands, and in capitals.
std::string as_grbl_sees(std::string_view line);

struct GrblVerdict {
  /// False if the line uses a code or word that the profile adds to Grbl's, whose rules are not known.
  bool is_known = true;
  std::optional<Note> refusal{};
  /// Whether the fault is one that Grbl looks for only after an arc's geometry.
  bool comes_last = false;
};

/// For a line from `as_grbl_sees`, in the modes before it. It leaves out what depends on where the tool is.
GrblVerdict judge_as_grbl(std::string_view line, const Modes& modes, const CommandReader& reader,
                          const Profile& profile);

}  // namespace arcpost
