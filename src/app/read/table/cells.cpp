#include "app/read/table/cells.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace arcpost::table {
namespace {

/// Whether the mark sets off groups of three digits, from a first group that could begin a number.
bool groups_thousands(std::string_view digits, char mark) {
  if (digits.starts_with('-') || digits.starts_with('+')) digits.remove_prefix(1);
  const std::size_t first = digits.find(mark);
  if (first == 0 || first > 3 || digits.front() == '0' || (digits.size() - first) % 4 != 0) return false;
  for (std::size_t i = 0; i < digits.size(); ++i) {
    if (i >= first && (i - first) % 4 == 0 ? digits[i] != mark : !is_digit(digits[i])) return false;
  }
  return true;
}

/// With a plain minus sign, and without the spaces or apostrophes that set off thousands.
std::string plain(std::string_view cell) {
  std::string text(cell);
  if (text.find_first_not_of("0123456789.,-") == std::string::npos) return text;
  for (const auto& [from, to] : {std::pair{"\u2212", "-"},
                                 {"\u2013", "-"},
                                 {"\u00a0", " "},
                                 {"\u202f", " "},
                                 {"\u2009", " "},
                                 {"\u2019", " "},
                                 {"'", " "}})
    text = replace_all(text, from, to);
  text = std::string(trim(text));
  if (groups_thousands(std::string_view(text).substr(0, text.find_first_of(".,")), ' ')) std::erase(text, ' ');
  return text;
}

/// `decimal` is the decimal mark; the other may set off thousands.
std::optional<double> read_with(std::string text, char decimal) {
  const char other = decimal == ',' ? '.' : ',';
  if (text.find(other) != std::string::npos) {
    const std::size_t mark = text.find(decimal);
    if (!groups_thousands(std::string_view(text).substr(0, mark), other) || text.find(other, mark) != std::string::npos)
      return std::nullopt;
    std::erase(text, other);
  }
  std::replace(text.begin(), text.end(), ',', '.');
  return parse_number(text);
}

}  // namespace

Cells cells_of(std::string_view line, char separator) {
  Cells cells(1);
  bool quoted = false;
  for (const char c : separator == ' ' ? trim(line) : line) {
    // After other text, it is the sign for inches.
    if (c == '"' && (quoted || trim(cells.back()).empty())) {
      quoted = !quoted;
    } else if (quoted || (separator == ' ' ? !is_space(c) : c != separator)) {
      cells.back() += c;
    } else if (separator != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  for (std::string& cell : cells) cell = std::string(trim(cell));
  return cells;
}

bool looks_like_a_number(std::string_view cell) { return read_with(plain(cell), '.') || read_with(plain(cell), ','); }

bool is_spreadsheet_error(std::string_view cell) {
  return cell == "#N/A" || (cell.starts_with('#') && (cell.ends_with('!') || cell.ends_with('?')));
}

void NumberReader::study(std::string_view cell) {
  const std::optional<double> by_point = read_with(plain(cell), '.');
  const std::optional<double> by_comma = read_with(plain(cell), ',');
  has_decimal_point_ |= by_point && !by_comma;
  has_decimal_comma_ |= by_comma && !by_point;
  has_whole_number_ |= by_point && by_point == by_comma && by_point != 0;
}

NumberReader::Reading NumberReader::read(std::string_view cell) const {
  const std::string text = plain(cell);
  const std::optional<double> by_point = read_with(text, '.');
  const std::optional<double> by_comma = read_with(text, ',');
  if (!by_point || !by_comma || by_point == by_comma) return {by_point ? by_point : by_comma};
  if (has_decimal_point_ != has_decimal_comma_) return {has_decimal_point_ ? by_point : by_comma};
  // A table that writes whole numbers bare drops the zeros at the end of its decimals too.
  const bool is_thousands = has_whole_number_ && text.ends_with('0');
  if (text.find('.') != std::string::npos)
    return {is_thousands && separator_ == ';' ? std::nullopt : by_point, is_thousands && separator_ == ';'};
  // Spreadsheets use semicolons where the comma is the decimal mark.
  if (separator_ == ';') return {by_comma};
  if (is_thousands) return {by_point};
  return {has_whole_number_ ? std::nullopt : by_comma, true};
}

}  // namespace arcpost::table
