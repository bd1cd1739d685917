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

void Notes::assume(std::string_view setting, std::string text) {
  Note note(NoteKind::assumption, std::move(text));
  note.setting = setting;
  add_once(assumed, std::move(note));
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
