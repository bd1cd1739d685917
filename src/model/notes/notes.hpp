#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "arcpost/geometry/vec2.hpp"

namespace arcpost {

/// What a note is about. Reports give it as a key.
enum class NoteKind {
  assumption,
  setting,
  not_cut,
  misread,
  size,
  placement,
  doubled,
  open_path,
  swallowed,
  unreached,
  side,
  entry,
  tabs,
  loose,
  program,
};

std::string_view key_of(NoteKind kind);

struct Note {
  NoteKind kind;
  std::string text;
  /// Where on the table, if it is about one place.
  std::optional<Vec2> at{};
  /// The setting that would change it, if it is about one.
  std::string setting{};
};

/// What a user should know about a job. The summary, the report and the preview are three views of it. Each text is
/// kept once.
struct Notes {
  /// Defaults that were taken because nothing said otherwise.
  std::vector<Note> assumed{};
  std::vector<Note> warnings{};

  /// `setting` is empty if none would change it.
  void assume(std::string_view setting, std::string text);
  void warn(NoteKind kind, std::string text, std::optional<Vec2> at = {});
  /// Names the first few, and counts the rest so that they do not bury the summary.
  void warn_each(const std::vector<Note>& notes);
};

}  // namespace arcpost
