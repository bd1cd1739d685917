#include "app/port/screen.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/number.hpp"
#include "interpret/grbl.hpp"

namespace arcpost {
namespace {

std::string without_comments(std::string_view line) {
  std::string code;
  bool is_in_a_comment = false;
  for (const char c : line) {
    if (c == ';' && !is_in_a_comment) break;
    if (!is_in_a_comment && c != '(') code += c == '\t' ? ' ' : c;
    is_in_a_comment = is_in_a_comment ? c != ')' : c == '(';
  }
  return std::string(trim(code));
}

bool is_listed(int whole, std::initializer_list<int> numbers) { return std::ranges::count(numbers, whole) > 0; }

Screened screen_code(char letter, double value) {
  const std::string name = letter + plain_number(value);
  // Grbl keeps a code's number in one byte, so that it takes G266 for G10.
  constexpr double most_in_a_byte = 255;
  if (value < 0 || value > most_in_a_byte) return {"", name + " may be taken for another code"};
  const int whole = static_cast<int>(value);
  if (letter == 'M')
    return {"", whole <= 9 || is_listed(whole, {30, 48, 49, 50, 51, 53, 56})
                    ? ""
                    : name + " may switch an output or wait, even in check mode"};
  if (is_listed(whole, {10, 52, 92}) || (is_listed(whole, {28, 30}) && value != whole))
    return {"", name + " is stored even in check mode", whole != 28 && whole != 30};
  return {"", is_listed(whole, {33, 65, 66, 74, 76, 84}) ? name + " may run the spindle or a macro, even in check mode"
                                                         : ""};
}

}  // namespace

Screened screen_line(std::string_view line) {
  const std::string code = without_comments(line);
  const auto acts_at_once = [](char c) { return c == '?' || c == '!' || c == '~' || c < ' ' || c > '~'; };
  if (std::ranges::any_of(code, acts_at_once)) return {"", "it has a character that acts at once"};
  constexpr std::size_t longest = 256;
  if (code.size() > longest) return {"", "it is too long for any of these controllers"};
  const std::string seen = as_grbl_sees(code);
  if (seen.starts_with('$') || seen.starts_with('[')) return {"", "it is a command to the controller itself"};
  if (seen.find_first_of("#[$O") != std::string::npos)
    return {"", "a variable or an O word may store a value, or run a file"};
  for (std::size_t at = seen.find_first_of("GM"); at != std::string::npos; at = seen.find_first_of("GM", at + 1)) {
    WrittenNumber number;
    read_number(seen.data() + at + 1, seen.data() + seen.size(), false, number);
    // Grbl reads only so many digits.
    constexpr int most_digits = 8;
    if (number.digits > most_digits) return {"", "its code may be taken for another"};
    if (Screened screened = screen_code(seen[at], number.value()); !screened.reason.empty()) return screened;
  }
  return {code, ""};
}

}  // namespace arcpost
