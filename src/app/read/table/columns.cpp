#include "app/read/table/columns.hpp"

#include <algorithm>

#include "arcpost/geometry/vec2.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "base/units.hpp"

namespace arcpost::table {
namespace {

/// In lower case. Digits and signs part them, and so does a capital after a small letter, as in `PosX`.
std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words(1);
  char last = ' ';
  for (const char c : replace_all(replace_all(std::string(text), "°", " deg "), "\"", " inch ")) {
    const bool is_part = is_letter(c) || static_cast<unsigned char>(c) > 127;
    if (!words.back().empty() && (!is_part || (c != to_lower(c) && last != to_upper(last)))) words.emplace_back();
    if (is_part) words.back() += to_lower(c);
    last = c;
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

bool is_among(std::string_view word, std::string_view list) {
  return list.find(fmt::format(" {} ", word)) != std::string_view::npos;
}

/// The columns that have one of the names, and of those the ones that say least besides: `x (mm)` before `x error`.
std::vector<std::size_t> best_named(const Cells& header, std::string_view names) {
  std::vector<std::size_t> best;
  std::ptrdiff_t fewest = PTRDIFF_MAX;
  for (std::size_t i = 0; i < header.size(); ++i) {
    const std::vector<std::string> words = words_of(header[i]);
    if (std::none_of(words.begin(), words.end(), [&](const std::string& word) { return is_among(word, names); }))
      continue;
    const std::ptrdiff_t others = std::count_if(words.begin(), words.end(), [&](const std::string& word) {
      return !is_among(word, names) && !length_unit_in(word) && !angle_unit_in(word);
    });
    if (others < fewest) best.clear();
    if (others <= fewest) best.push_back(i);
    fewest = std::min(fewest, others);
  }
  return best;
}

std::string listed(const std::vector<std::size_t>& columns, const Cells& header) {
  std::vector<std::string> names;
  names.reserve(columns.size());
  for (const std::size_t i : columns)
    names.push_back(i < header.size() && !header[i].empty() ? fmt::format("`{}`", excerpt(header[i]))
                                                            : std::to_string(i + 1));
  return join(names, ", ");
}

}  // namespace

std::optional<Columns> columns_named(const Cells& header, const Place& place) {
  constexpr std::array<std::array<std::string_view, 2>, 2> systems{
      {{" x xpos posx xcoord xs easting east ", " y ypos posy ycoord ys northing north "},
       {" angle theta θ phi φ deg degrees winkel ", " r radius rho ρ "}}};
  for (const auto& names : systems) {
    const std::vector<std::size_t> first = best_named(header, names[0]);
    const std::vector<std::size_t> second = best_named(header, names[1]);
    if (first.empty() || second.empty() || first.front() == second.front()) continue;
    for (const std::vector<std::size_t>& rivals : {first, second}) {
      if (rivals.size() > 1)
        fail_at(place, "the columns {} cannot be told apart; head only one of them so", listed(rivals, header));
    }
    return Columns{{first.front(), second.front()}, &names != &systems.front()};
  }
  return std::nullopt;
}

Columns columns_of_numbers(const std::vector<Cells>& rows, const Cells& header, const Place& place) {
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < rows.front().size(); ++i) {
    if (looks_like_a_number(rows.front()[i])) columns.push_back(i);
  }
  const std::vector<std::size_t> all = columns;
  const auto all_rows = [&](std::size_t column, const auto& holds) {
    for (std::size_t row = 1; row < rows.size(); ++row) {
      if (column >= rows[row].size() || !holds(rows[row - 1][column], rows[row][column])) return false;
    }
    return true;
  };
  const auto counts_up = [](const std::string& before, const std::string& after) {
    return parse_number(before).value_or(NAN) + 1 == parse_number(after) &&
           after.find_first_not_of("0123456789") == std::string::npos;
  };
  const bool has_index = all_rows(columns.front(), counts_up);
  // Counting, then a value and a constant, may as well be a row number and a level line.
  if (columns.size() > 2 && has_index && !(columns.size() == 3 && all_rows(columns.back(), std::equal_to<>())))
    columns.erase(columns.begin());
  if (columns.size() == 3 && all_rows(columns.back(), std::equal_to<>()) && (!has_index || all.size() > 3))
    columns.pop_back();
  if (columns.size() != 2)
    fail_at(place,
            "the columns {} all hold numbers, so x and y cannot be told apart; head two of them x and y, or angle and "
            "radius, and write decimals with a point",
            listed(all, header));
  // One name is enough to say which is which.
  const auto is_named = [&](std::size_t column, std::string_view names) {
    return best_named(header, names) == std::vector{column};
  };
  for (const std::size_t column : columns) {
    if (is_named(column, " angle theta θ phi φ deg degrees "))
      fail_at(place,
              "of the columns {} one is an angle, and the other is not headed radius; head them angle and radius, or x "
              "and y",
              listed(columns, header));
  }
  if (has_index && all.size() == 2 && is_named(columns[0], " no nr n i id index idx number point pt row "))
    fail_at(place, "of the columns {} the first counts the rows, so one of x and y is missing",
            listed(columns, header));
  if (is_named(columns[0], " y ") || is_named(columns[1], " x ")) std::swap(columns[0], columns[1]);
  return {{columns[0], columns[1]}};
}

std::optional<std::size_t> height_column(const Cells& header) {
  const std::vector<std::size_t> named = best_named(header, " z zpos posz zcoord zs ");
  return named.empty() ? std::nullopt : std::optional(named.front());
}

std::optional<std::size_t> unit_column(const Cells& header) {
  const auto found =
      std::ranges::find_if(header, [](const std::string& cell) { return is_among(lower_case(cell), " unit units "); });
  return found == header.end() ? std::nullopt : std::optional<std::size_t>(found - header.begin());
}

bool has_word(std::string_view text, std::string_view list) { return !best_named({std::string(text)}, list).empty(); }

std::optional<double> unit_stated_in(std::string_view title) {
  const std::string text = lower_case(title);
  if (const std::size_t word = text.find("unit"); word != std::string::npos) return length_unit_in(text.substr(word));
  // A unit after a number is a size: "2 inch cam", "cam (2 in)".
  for (const std::string_view before : {"(", "[", " in "}) {
    const std::size_t at = text.rfind(before);
    if (at == std::string::npos) continue;
    const std::string rest = text.substr(at + before.size());
    if (std::ranges::none_of(rest, is_digit) && words_of(rest).size() == 1 && length_unit_in(rest))
      return length_unit_in(rest);
  }
  return std::nullopt;
}

bool is_summary(const Cells& row) {
  return !best_named(row,
                     " total totals subtotal sum summe mean average avg median min max minimum maximum count stdev ")
              .empty();
}

std::optional<double> length_unit_in(std::string_view text) {
  // `in` comes last, as it may only be a word: "x in mm".
  constexpr std::array<std::pair<std::string_view, double>, 7> units{{{" mm millimetres millimeters ", 1},
                                                                      {" cm ", 10},
                                                                      {" m metres meters ", 1000},
                                                                      {" um µm μm micron microns ", 1e-3},
                                                                      {" ft feet ", 12 * mm_per_inch},
                                                                      {" thou mil mils ", mm_per_inch / 1000},
                                                                      {" in inch inches zoll ", mm_per_inch}}};
  const std::vector<std::string> words = words_of(text);
  for (const auto& unit : units) {
    if (std::any_of(words.begin(), words.end(), [&](const std::string& word) { return is_among(word, unit.first); }))
      return unit.second;
  }
  return std::nullopt;
}

std::optional<double> angle_unit_in(std::string_view text) {
  for (const std::string& word : words_of(text)) {
    if (is_among(word, " deg degree degrees ")) return radians(1);
    if (is_among(word, " gon gons grads gradian gradians ")) return radians(0.9);
    // To a German it is degrees, and to a surveyor 400 to the turn.
    if (word == "grad" && lower_case(text).find("winkel") != std::string::npos) return radians(1);
    if (is_among(word, " rad radian radians ")) return 1;
  }
  return std::nullopt;
}

}  // namespace arcpost::table
