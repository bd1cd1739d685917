#include "post/own_lines.hpp"

#include <algorithm>

#include "base/number.hpp"
#include "base/units.hpp"
#include "model/machine/fields.hpp"

namespace arcpost {
namespace {

/// A letter with a plain number, and where that number stands in its line.
struct OwnWord {
  char letter;
  double value;
  std::size_t from;
  std::size_t to;
};

struct OwnLine {
  std::vector<OwnWord> words{};
  bool is_computed = false;

  [[nodiscard]] bool has(char letter, std::initializer_list<double> values = {}) const {
    return std::ranges::any_of(words, [&](const OwnWord& word) {
      return word.letter == letter && (values.size() == 0 || std::ranges::count(values, word.value) > 0);
    });
  }
  [[nodiscard]] bool sets_inches() const { return has('G', {20, 70, 700}); }
  [[nodiscard]] bool sets_units() const { return sets_inches() || has('G', {21, 71, 710}); }
};

OwnLine take_apart(std::string_view line) {
  OwnLine result;
  constexpr std::string_view openers = "({[<\"";
  constexpr std::string_view closers = ")}]>\"";
  for (std::size_t at = 0; at < line.size() && line[at] != ';'; ++at) {
    const char c = line[at];
    const bool has_value = at > 0 && std::string_view("XYZIJKRF= ").find(to_upper(line[at - 1])) != std::string::npos;
    result.is_computed |= has_value && (c == '[' || c == '#');
    if (const std::size_t kind = openers.find(c); kind != std::string_view::npos) {
      at = std::min(line.find(closers[kind], at + 1), line.size());
      continue;
    }
    if (!is_letter(c) || (at > 0 && (is_letter(line[at - 1]) || line[at - 1] == '_'))) continue;
    const std::size_t from = std::min(line.find_first_not_of("= ", at + 1), line.size());
    WrittenNumber number;
    const char* const end = read_number(line.data() + from, line.data() + line.size(), false, number);
    if (number.digits > 0)
      result.words.push_back({to_upper(c), number.value(), from, static_cast<std::size_t>(end - line.data())});
  }
  return result;
}

bool is_length(const OwnWord& word, const OwnLine& line, Dialect dialect) {
  const auto is_one_of = [&](std::string_view letters) { return letters.find(word.letter) != std::string_view::npos; };
  if (line.has('G', {4})) return false;
  if (line.has('G', {64})) return is_one_of("PQ");
  if (line.has('G', {10, 68})) return is_one_of("XYZ");
  // An M code's words are its own, but may share a block with a move.
  if (line.has('M') && !line.has('G') && dialect != Dialect::heidenhain) return false;
  return is_one_of("XYZIJKRF");
}

bool is_written_in_inches(const Profile& profile) {
  if (profile.program.lengths != OwnLengths::as_output) return profile.program.lengths == OwnLengths::inch;
  return profile.job.is("output_units", "inch") ||
         (!mentions(profile.program.header, "{units}") &&
          std::ranges::any_of(profile.program.header,
                              [](const std::string& line) { return take_apart(line).sets_inches(); }));
}

/// Visits each line that the controller reads in the program's units, if those are not the lines' own.
template <typename Visit>
void each_foreign_line(Profile& profile, const Precision& precision, const Visit& visit) {
  if (is_written_in_inches(profile) == (precision.mm_per_unit != 1)) return;
  for (const Field& field : fields_of(profile)) {
    Lines* const* lines = std::get_if<Lines*>(&field.member);
    if (lines == nullptr || field.key == "notes") continue;
    bool is_in_program_units = field.key != "header";
    for (std::string& line : **lines) {
      const OwnLine parts = take_apart(line);
      is_in_program_units = line.find("{units}") != std::string::npos || (is_in_program_units && !parts.sets_units());
      if (is_in_program_units) visit(line, parts);
    }
  }
}

}  // namespace

Profile in_program_units(Profile profile, const Precision& precision) {
  const double scale = precision.mm_per_unit != 1 ? 1 / mm_per_inch : mm_per_inch;
  const double feed_scale = profile.dialect != Dialect::heidenhain
                                ? scale
                                : scale * (scale < 1 ? heidenhain_feed_per_inch : 1 / heidenhain_feed_per_inch);
  each_foreign_line(profile, precision, [&](std::string& line, const OwnLine& parts) {
    for (auto word = parts.words.rbegin(); word != parts.words.rend(); ++word) {
      if (word->value == 0 || !is_length(*word, parts, profile.dialect)) continue;
      constexpr int feed_decimals = 2;
      const int decimals = word->letter == 'F' ? feed_decimals : precision.decimals;
      std::string number = line[word->from] == '+' ? "+" : "";
      append_number(number, rounded(word->value * (word->letter == 'F' ? feed_scale : scale), decimals), decimals,
                    profile.numbers.decimal_point);
      line.replace(word->from, word->to - word->from, number);
    }
  });
  return profile;
}

std::optional<std::string> line_that_keeps_its_units(const Profile& profile, const Precision& precision) {
  std::optional<std::string> found;
  Profile copy = profile;
  each_foreign_line(copy, precision, [&](const std::string& line, const OwnLine& parts) {
    if (parts.is_computed && !found) found = line;
  });
  return found;
}

std::string filled(std::string_view line, const std::function<std::string(std::string_view)>& value_of) {
  std::string result;
  for (std::size_t open = line.find('{'); open != std::string_view::npos; open = line.find('{')) {
    const std::size_t close = line.find('}', open);
    if (close == std::string_view::npos) break;
    result += line.substr(0, open);
    result += value_of(line.substr(open + 1, close - open - 1));
    line.remove_prefix(close + 1);
  }
  return result += line;
}

}  // namespace arcpost
