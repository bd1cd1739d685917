#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The cells of a table as spreadsheets and measuring programs save it, and the numbers in them.
namespace arcpost::table {

using Cells = std::vector<std::string>;

constexpr std::string_view separators = ";\t, ";

/// Trimmed, and without their quotes. Several spaces are one separator.
Cells cells_of(std::string_view line, char separator);

bool looks_like_a_number(std::string_view cell);

/// As `#N/A` or `#DIV/0!`.
bool is_spreadsheet_error(std::string_view cell);

/// Decides what commas and points mean from all the numbers of a table together.
class NumberReader {
 public:
  explicit NumberReader(char separator) : separator_(separator) {}

  void study(std::string_view cell);

  struct Reading {
    /// Nothing if the cell is no number.
    std::optional<double> value{};
    /// Its mark may be a decimal one, or set off thousands. The value takes the likelier; a toss-up has none.
    bool is_ambiguous = false;
  };
  [[nodiscard]] Reading read(std::string_view cell) const;

 private:
  char separator_;
  bool has_decimal_comma_ = false;
  bool has_decimal_point_ = false;
  bool has_whole_number_ = false;
};

}  // namespace arcpost::table
