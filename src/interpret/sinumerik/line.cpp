#include "interpret/sinumerik/line.hpp"

#include "base/text.hpp"
#include "interpret/sinumerik/expression.hpp"

namespace arcpost::sinumerik {

SourceLine::SourceLine(std::string_view line) {
  std::string code;
  bool is_quoted = false;
  for (const char c : line) {
    if (c == ';' && !is_quoted) break;
    is_quoted = is_quoted != (c == '"');
    code += is_quoted ? c : to_upper(c);
  }
  std::string_view rest = trim(code);
  if (take_symbol(rest, "%")) {
    starts_a_subprogram = rest.ends_with("_SPF") || rest.starts_with("SPF");
    constexpr std::size_t ending = 4;  // _SPF or _MPF
    if (take_symbol(rest, "_N_")) rest.remove_suffix(std::min(rest.size(), ending));
    program = take_symbol(rest, "SPF") ? "L" + std::string(trim(rest)) : std::string(rest);
    return;
  }
  // A block to be skipped may name its level.
  if (take_symbol(rest, "/") && !rest.empty() && is_digit(rest.front())) rest.remove_prefix(1);
  take_symbol(rest, "");
  if (rest.size() > 1 && (rest[0] == 'N' || rest[0] == ':') && is_digit(rest[1])) {
    const std::size_t end = std::min(rest.find_first_not_of("0123456789", 1), rest.size());
    number = parse_number(rest.substr(1, end - 1));
    rest = trim(rest.substr(end));
  }
  if (std::string_view after = rest; starts_with_a_name(rest)) {
    const std::string_view name = take_name(after);
    if (name == "PROC") {
      take_symbol(after, "");
      program = take_name(after);
      starts_a_subprogram = true;
    } else if (take_symbol(after, ":")) {
      label = name;
      rest = trim(after);
    }
  }
  words = rest;
}

std::string_view SourceLine::keyword() const {
  std::string_view rest = words;
  return take_name(rest);
}

bool SourceLine::is_target(const std::string& name) const {
  if (starts_with_a_name(name)) return label == name;
  return number && number == parse_number(std::string_view(name).substr(name.starts_with('N') ? 1 : 0));
}

bool is_plain_gcode(std::string_view line) {
  bool is_after_a_letter = false;
  for (const char c : line) {
    if (c == ';') break;
    const char upper = to_upper(c);
    // L calls a subprogram, and R is a variable.
    if (is_letter(c) ? is_after_a_letter || upper == 'L' || upper == 'R'
                     : !is_digit(c) && c != ' ' && c != '.' && c != '-' && c != '+')
      return false;
    if (c != ' ') is_after_a_letter = is_letter(c);
  }
  return !is_after_a_letter;
}

bool Macros::define(std::string_view text) {
  take_symbol(text, "");
  const std::string name(take_name(text));
  if (name.empty() || !take_symbol(text, "AS")) return false;
  constexpr std::size_t most_macros = 1000;
  constexpr std::size_t longest = 512;  // characters, as for a block
  if (texts_.size() < most_macros) texts_[name] = trim(text).substr(0, longest);
  return true;
}

std::string Macros::expanded(std::string_view words) const {
  std::string text;
  constexpr std::size_t longest = 100000;
  while (!words.empty() && text.size() < longest) {
    const std::size_t string_end = words.front() == '"' ? words.find('"', 1) : std::string_view::npos;
    const std::string_view name = is_digit(words.front()) ? std::string_view() : take_name(words);
    if (const auto macro = texts_.find(name); !name.empty()) {
      text += macro != texts_.end() ? std::string_view(macro->second) : name;
      continue;
    }
    const std::size_t length = string_end == std::string_view::npos ? 1 : string_end + 1;
    text += words.substr(0, length);
    words.remove_prefix(length);
  }
  return text += words;
}

}  // namespace arcpost::sinumerik
