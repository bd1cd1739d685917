#include "model/notes/notes.hpp"

#include <algorithm>
#include <array>

namespace arcpost {
namespace {

void add_once(std::vector<Note>& list, Note note) {
  if (std::none_of(list.begin(), list.end(), [&](const Note& known) { return known.text == note.text; }))
    list.push_back(std::move(note));
}

}  // namespace

std::string_view key_of(NoteKind kind) {
  constexpr std::array keys{"assumption", "setting", "not_cut",   "misread",   "size",
                            "placement",  "doubled", "open_path", "swallowed", "unreached",
                            "side",       "entry",   "tabs",      "loose",     "program"};
  static_assert(keys.size() == static_cast<std::size_t>(NoteKind::program) + 1);
  return keys.at(static_cast<std::size_t>(kind));
}

void Notes::assume(std::string_view setting, std::string text) {
  add_once(assumed, {NoteKind::assumption, std::move(text), {}, std::string(setting)});
}

void Notes::warn(NoteKind kind, std::string text, std::optional<Vec2> at) {
  add_once(warnings, {kind, std::move(text), at});
}

void Notes::warn_each(const std::vector<Note>& notes) {
  constexpr std::size_t most_named = 20;
  for (std::size_t i = 0; i < std::min(notes.size(), most_named); ++i) add_once(warnings, notes[i]);
  if (notes.size() > most_named)
    warn(notes.back().kind, "and " + std::to_string(notes.size() - most_named) + " more of that kind");
}

}  // namespace arcpost
