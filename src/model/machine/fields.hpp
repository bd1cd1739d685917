#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "model/machine/profile.hpp"

namespace arcpost {

/// An enum member, with the word for each of its values.
struct ChoiceField {
  void* member;
  int (*get)(const void* member);
  void (*set)(void* member, int value);
  const char* words;
};

struct WholeField {
  int* member;
  int least;
  int most;
};

/// One key of a profile file, bound to its member of one profile. Reading and printing both go by this list.
struct Field {
  std::string_view section;
  std::string_view key;
  std::variant<bool*, double*, std::string*, Lines*, std::vector<double>*, WholeField, ChoiceField> member;
  std::string_view help;
};

std::vector<Field> fields_of(Profile& profile);

/// The `{names}` that a key with lines of the program may use.
std::vector<std::string> placeholders_of(std::string_view key);

/// The keys of `[errors]`, in the order of `NoteKind`.
std::vector<std::string> fault_names();

}  // namespace arcpost
