#pragma once

#include <array>

#include "app/read/table/cells.hpp"
#include "arcpost/error.hpp"

// Which columns of a table hold its points, and in what units.
namespace arcpost::table {

struct Columns {
  /// X and Y, or the angle and the radius.
  std::array<std::size_t, 2> places{0, 1};
  bool is_polar = false;
};

/// Nothing if the row does not name both. Throws an input error if several columns could be the same one.
std::optional<Columns> columns_named(const Cells& header, const Place& place);

/// For a table that names none: its only two columns of numbers, leaving out one that counts the rows and any that
/// never changes. Throws an input error that names the columns if there are more. `header` may be empty.
Columns columns_of_numbers(const std::vector<Cells>& rows, const Cells& header, const Place& place);

/// The column headed z, if there is one.
std::optional<std::size_t> height_column(const Cells& header);

/// The column that gives each row's unit, if there is one.
std::optional<std::size_t> unit_column(const Cells& header);

/// `list` is of words in lower case, with a space before and after each.
bool has_word(std::string_view text, std::string_view list);

/// In mm: the unit of a line such as `Units: mm`, `Cam (inches)` or `All sizes in cm`.
std::optional<double> unit_stated_in(std::string_view title);

/// Whether a cell of the row names it as a sum, a mean or the like of the rows above.
bool is_summary(const Cells& row);

/// In mm: the unit that a heading such as `x (in)` gives.
std::optional<double> length_unit_in(std::string_view text);
/// In radians.
std::optional<double> angle_unit_in(std::string_view text);

}  // namespace arcpost::table
