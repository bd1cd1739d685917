#include "app/read/table/points.hpp"

#include <algorithm>
#include <utility>

#include "app/read/table/columns.hpp"
#include "app/system/files.hpp"
#include "base/encoding.hpp"
#include "base/error.hpp"
#include "base/text.hpp"

namespace arcpost {
namespace table {
namespace {

struct Row {
  std::size_t line;
  std::string_view text;
  /// Its mark has been taken off.
  bool is_comment;
};

std::vector<Row> rows_of(std::string_view text) {
  std::vector<Row> rows;
  for (std::size_t line = 1; !text.empty(); ++line) {
    std::string_view row = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), row.size() + 1));
    if (row.find_first_not_of(" \t,;\"\x1a") == std::string_view::npos || row.starts_with("sep=")) continue;
    const std::string_view first = trim(row.substr(0, row.find_first_of(",;\t")));
    // A column of row numbers may be headed #.
    const bool is_comment = (row.starts_with('#') && !is_spreadsheet_error(first) && !first.starts_with("##") &&
                             (first != "#" || first == trim(row))) ||
                            row.starts_with("## ") || row.starts_with("//") || row.starts_with('%');
    if (is_comment) row.remove_prefix(std::min(row.size(), row.find_first_not_of("#/% ")));
    rows.push_back({line, row, is_comment});
  }
  return rows;
}

std::size_t numbers_in(const Cells& cells) { return std::count_if(cells.begin(), cells.end(), looks_like_a_number); }

std::size_t filled(const Cells& cells) {
  return std::count_if(cells.begin(), cells.end(), [](const std::string& cell) { return !cell.empty(); });
}

/// The one that gives most rows two numbers or more, and leaves least that is not a number.
char separator_of(const std::vector<Row>& rows) {
  constexpr std::size_t enough_rows = 200;
  char best = ',';
  std::pair<std::ptrdiff_t, std::ptrdiff_t> best_score{0, 0};
  for (const char separator : separators) {
    std::pair<std::ptrdiff_t, std::ptrdiff_t> score{0, 0};
    for (std::size_t i = rows.size() - std::min(enough_rows, rows.size()); i < rows.size(); ++i) {
      const Cells cells = cells_of(rows[i].text, separator);
      if (rows[i].is_comment || numbers_in(cells) < 2) continue;
      score = {score.first + 1, score.second - static_cast<std::ptrdiff_t>(filled(cells) - numbers_in(cells))};
    }
    if (score > best_score) std::tie(best, best_score) = std::pair(separator, score);
  }
  return best;
}

class TableReader {
 public:
  TableReader(std::string_view text, const std::string& file)
      : file_(file), rows_(rows_of(text)), separator_(separator_of(rows_)), numbers_(separator_) {}

  PointTable read() {
    read_heading();
    drop_summaries();
    if (data_.empty()) fail_at({file_}, "there are no points in this file; give an x and a y on each row");
    const Columns columns = columns_ ? *columns_ : columns_of_numbers(data_, header_, {file_, lines_.front().line});
    for (const Cells& cells : data_) {
      for (const std::size_t column : columns.places) numbers_.study(column < cells.size() ? cells[column] : "");
    }
    for (std::size_t i = 0; i < data_.size(); ++i) {
      // Unquoted decimal commas between commas would silently give other points.
      if (numbers_in(data_[i]) >
              (columns_ ? std::max(header_.size(), numbers_in(data_.front())) : numbers_in(data_.front())) ||
          (columns_ && separator_ == ',' && numbers_in(data_[i]) > header_.size()))
        fail_at({file_, lines_[i].line},
                "this row has {} values; head the two columns x and y, and write decimals with a point",
                numbers_in(data_[i]));
      out_.points.push_back({number_at(i, columns.places[0]), number_at(i, columns.places[1])});
    }
    warn_of_heights();
    read_unit_column();
    apply_units(columns);
    if (mentions_inches_ && !out_.mm_per_unit)
      out_.notes.warn(NoteKind::misread,
                      "the title speaks of inches, but no column does; if the points are in inches, head them `x (in)` "
                      "and `y (in)`");
    if (!columns.is_polar && extension_of(file_) == ".dat") order_aerofoil();
    return std::move(out_);
  }

 private:
  /// Among columns set off by spaces, a unit in brackets belongs to the name before it.
  [[nodiscard]] Cells heading_cells(std::string_view text) const {
    Cells cells;
    for (std::string& cell : cells_of(text, separator_)) {
      const bool is_a_unit = separator_ == ' ' && !cells.empty() && (cell.starts_with('(') || cell.starts_with('[')) &&
                             !cells.back().starts_with(cell.front());
      is_a_unit ? void(cells.back() += " " + cell) : cells.push_back(std::move(cell));
    }
    return cells;
  }

  /// Whether the row is the first of the data. A title may have numbers in it too, but not where the next row has.
  [[nodiscard]] bool starts_data(std::size_t i) const {
    const Cells cells = cells_of(rows_[i].text, separator_);
    if (rows_[i].is_comment) return false;
    if (std::any_of(cells.begin(), cells.end(), is_spreadsheet_error)) return true;
    const std::size_t numbers = numbers_in(cells);
    if (numbers == 0) return false;
    if (columns_) return true;
    const Cells next = i + 1 < rows_.size() ? cells_of(rows_[i + 1].text, separator_) : cells;
    // An aerofoil for MSES starts with the four bounds of its grid.
    if (numbers == 4 && numbers_in(next) == 2 && extension_of(file_) == ".dat") return false;
    if (numbers >= 2 && numbers == filled(cells)) return true;
    if (numbers >= 2) return filled(next) == filled(cells) && numbers_in(next) == numbers;
    // One number and one word may be a damaged point, or a title such as NACA 2412.
    return filled(cells) == filled(next) && numbers_in(next) >= 2 &&
           (separator_ != ' ' || looks_like_a_number(cells.front()));
  }

  void read_heading() {
    // What stands before a row that names the columns is a title, whatever it holds.
    constexpr std::size_t longest_title = 100;  // rows
    std::size_t first = 0;
    for (std::size_t i = 0; i < std::min(longest_title, rows_.size()) && !columns_; ++i) {
      const Cells cells = heading_cells(rows_[i].text);
      if (numbers_in(cells) == 0 && is_header_at(i, cells)) {
        columns_ = columns_named(cells, {file_, rows_[i].line});
        if (columns_) std::tie(header_, first) = std::pair(cells, i + 1);
      }
      const Cells data = cells_of(rows_[i].text, separator_);
      if (!rows_[i].is_comment && numbers_in(data) >= 2 && numbers_in(data) == filled(data)) break;
    }
    for (; first < rows_.size() && !starts_data(first); ++first) {
      const Cells cells = heading_cells(rows_[first].text);
      const auto is_a_unit = [](const std::string& cell) {
        return cell.size() <= 1 || (cell.size() <= 12 && cell.find(' ') == std::string::npos &&
                                    (length_unit_in(cell) || angle_unit_in(cell)));
      };
      if (!header_.empty() && std::all_of(cells.begin(), cells.end(), is_a_unit)) {
        units_ = cells;
      } else if (!columns_ && filled(cells) >= 2) {
        header_ = cells;
      }
    }
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (i < first && heading_cells(rows_[i].text) != header_) read_title(rows_[i].text);
      if (i < first || rows_[i].is_comment) continue;
      data_.push_back(cells_of(rows_[i].text, separator_));
      lines_.push_back(rows_[i]);
    }
    if (!data_.empty() && numbers_in(data_.front()) < 2) refuse_row(0);
  }

  void read_title(std::string_view text) {
    if (const std::optional<double> unit = unit_stated_in(text)) stated_unit_ = unit;
    mentions_inches_ |= has_word(text, " inches ");
  }

  void read_unit_column() {
    const std::optional<std::size_t> column = unit_column(header_);
    for (std::size_t i = 0; column && i < data_.size(); ++i) {
      const std::optional<double> unit = *column < data_[i].size() ? length_unit_in(data_[i][*column]) : std::nullopt;
      if (unit && stated_unit_ && unit != stated_unit_)
        fail_at({file_, lines_[i].line}, "this row has another unit than those above; give them all in one");
      if (unit) stated_unit_ = unit;
    }
  }

  void drop_summaries() {
    for (; !data_.empty() && is_summary(data_.back()); data_.pop_back(), lines_.pop_back())
      out_.notes.warn(NoteKind::misread, fmt::format("line {}, `{}`, is taken for a summary of the rows and left out",
                                                     lines_.back().line, excerpt(lines_.back().text)));
  }

  void warn_of_heights() {
    const std::optional<std::size_t> column = height_column(header_);
    const auto height = [&](const Cells& row) {
      return *column < row.size() ? numbers_.read(row[*column]).value : std::nullopt;
    };
    if (column &&
        std::any_of(data_.begin(), data_.end(), [&](const Cells& row) { return height(row) != height(data_.front()); }))
      out_.notes.warn(NoteKind::misread,
                      fmt::format("the column `{}` changes, but is not used; the curve is cut at one depth",
                                  excerpt(header_[*column])));
  }

  /// A header has a cell for each column; a title such as "x and y of the cam" has not.
  [[nodiscard]] bool is_header_at(std::size_t i, const Cells& cells) const {
    for (++i; i < rows_.size() && separator_ == ' '; ++i) {
      const Cells data = cells_of(rows_[i].text, separator_);
      if (!rows_[i].is_comment && numbers_in(data) >= 2) return data.size() == cells.size();
    }
    return true;
  }

  [[noreturn]] void refuse_row(std::size_t row) const {
    fail_at({file_, lines_[row].line}, "`{}` is not a point; give an x and a y on each row", excerpt(lines_[row].text));
  }

  double number_at(std::size_t row, std::size_t column) {
    if (column >= data_[row].size()) refuse_row(row);
    const std::string& cell = data_[row][column];
    const NumberReader::Reading reading = numbers_.read(cell);
    if (!reading.value && !reading.is_ambiguous) refuse_row(row);
    if (!reading.value)
      fail_at({file_, lines_[row].line},
              "the mark in `{}` may be a decimal one, or set off thousands; write decimals with a point, and no mark "
              "for thousands",
              excerpt(cell));
    if (reading.is_ambiguous && !std::exchange(has_doubted_a_comma_, true))
      out_.notes.warn(
          NoteKind::misread,
          fmt::format("the comma in `{}` is taken for a decimal one; if it sets off thousands, leave it out",
                      excerpt(cell)));
    return *reading.value;
  }

  [[nodiscard]] std::string heading_of(std::size_t column) const {
    return (column < header_.size() ? header_[column] : "") + " " + (column < units_.size() ? units_[column] : "");
  }

  void apply_units(const Columns& columns) {
    const std::optional<double> first = columns.is_polar ? std::nullopt : length_unit_in(heading_of(columns.places[0]));
    const std::optional<double> second = length_unit_in(heading_of(columns.places[1]));
    out_.mm_per_unit = second ? second : (first ? first : stated_unit_);
    const double unit = out_.mm_per_unit.value_or(1);
    if (!columns.is_polar) {
      for (Vec2& point : out_.points) point = {first.value_or(unit) * point.x, unit * point.y};
      return;
    }
    std::vector<Vec2>& points = out_.points;
    const std::optional<double> angle_unit = angle_unit_in(heading_of(columns.places[0]));
    constexpr double whole_turn = 6.3;  // in radians, as it is rounded
    if (!angle_unit &&
        std::all_of(points.begin(), points.end(), [](Vec2 point) { return std::abs(point.x) <= whole_turn; }))
      fail_at({file_, lines_.front().line},
              "the column `{}` may be in degrees or radians; add (deg) or (rad) to its heading",
              excerpt(trim(heading_of(columns.places[0]))));
    const std::string heading = heading_of(columns.places[0]);
    if (!angle_unit && has_word(heading, " grad "))
      fail_at({file_, lines_.front().line}, "the column `{}` may be in degrees or gons; head it (deg) or (gon)",
              excerpt(trim(heading)));
    const bool is_clockwise = has_word(heading, " cw clockwise ") && !has_word(heading, " counter anti ");
    double widest_step = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
      points[i].x *= (is_clockwise ? -1 : 1) * angle_unit.value_or(radians(1));
      if (i == 0) continue;
      // From 345° to 0° is a step of 15°.
      const double step = std::remainder(points[i].x - points[i - 1].x, 2 * pi);
      points[i].x = points[i - 1].x + step;
      widest_step = std::max(widest_step, std::abs(step));
    }
    const double short_by = 2 * pi - std::abs(points.back().x - points.front().x);
    // A spiral of one turn ends at another radius, by more than any of its steps.
    const auto radial_step = [](Vec2 a, Vec2 b) { return std::abs(a.y - b.y); };
    double widest_rise = 0;
    for (std::size_t i = 1; i < points.size(); ++i)
      widest_rise = std::max(widest_rise, radial_step(points[i], points[i - 1]));
    out_.comes_round = short_by > widest_step / 100 && short_by < 1.01 * widest_step &&
                       radial_step(points.front(), points.back()) <= 1.5 * widest_rise;
    for (Vec2& point : points) point = unit * point.y * direction(point.x);
  }

  /// Selig's layout runs round from the trailing edge. Lednicer's counts the points of each side, then gives both from
  /// the nose.
  void order_aerofoil() {
    std::vector<Vec2>& points = out_.points;
    const Vec2 counts = points.front();
    if (counts.x >= 2 && counts.y >= 2 && counts.x == std::floor(counts.x) &&
        counts.x + counts.y + 1 == static_cast<double>(points.size())) {
      points.erase(points.begin());
      std::reverse(points.begin(), points.begin() + static_cast<std::ptrdiff_t>(counts.x));
    }
    // A name may be two numbers, such as 63 412.
    const auto is_on_unit_chord = [](Vec2 point) { return norm(point) < 1.1; };
    if (points.size() > 5 && norm(points.front()) >= 2 &&
        std::all_of(points.begin() + 1, points.end(), is_on_unit_chord))
      points.erase(points.begin());
    points.erase(std::unique(points.begin(), points.end()), points.end());
    const auto by_x = [](Vec2 a, Vec2 b) { return a.x < b.x; };
    const auto [nose, tail] = std::minmax_element(points.begin(), points.end(), by_x);
    constexpr double widest_edge = 0.05;  // of the chord
    const double near = widest_edge * (tail->x - nose->x);
    out_.is_aerofoil =
        points.size() > 4 && distance(points.front(), points.back()) < near && tail->x - points.front().x < near;
  }

  const std::string& file_;
  std::vector<Row> rows_;
  char separator_;
  NumberReader numbers_;
  Cells header_;
  Cells units_;
  std::optional<Columns> columns_;
  std::optional<double> stated_unit_;
  std::vector<Cells> data_;
  std::vector<Row> lines_;  // of the data
  bool mentions_inches_ = false;
  bool has_doubted_a_comma_ = false;
  PointTable out_;
};

}  // namespace
}  // namespace table

PointTable parse_point_table(std::string bytes, const std::string& file) {
  const std::string text = decode_text(std::move(bytes));
  return table::TableReader(text, file).read();
}

}  // namespace arcpost
