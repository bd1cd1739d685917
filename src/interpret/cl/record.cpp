#include "interpret/cl/record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"

namespace arcpost::cl {

Record::Record(std::string_view line) {
  line = trim(line);
  std::size_t end = std::min(line.find('/'), line.size());
  bool is_free_text = false;
  // These take any text, with or without a slash.
  for (const std::string_view name : {"PARTNO", "PPRINT", "INSERT", "REMARK"}) {
    if (to_upper(line.empty() ? ' ' : line[0]) == name[0] && upper_case(line.substr(0, name.size())) == name) {
      end = name.size();
      is_free_text = true;
    }
  }
  major = upper_case(trim(line.substr(0, end)));
  text = trim(line.substr(end));
  if (text.starts_with('/')) text = trim(text.substr(1));
  if (is_free_text) return;
  bool follows_a_word = false;
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t comma = std::min(rest.find(','), rest.size());
    const std::string_view argument = trim(rest.substr(0, comma));
    rest.remove_prefix(std::min(comma + 1, rest.size()));
    constexpr double largest = 1e7;
    const std::optional<double> number = parse_number(argument);
    if (argument.empty() || (number && !(std::abs(*number) < largest)))
      fault = fmt::format("{} has {}; mend it", excerpt(major),
                          argument.empty() ? "an empty argument" : "a number that is too large");
    if (number) numbers.push_back(*number);
    if (number && follows_a_word) words.back().value = number;
    if (!number) words.push_back({upper_case(argument)});
    follows_a_word = !number;
  }
}

bool Record::has(std::string_view word) const { return std::ranges::count(words, word, &Word::name) > 0; }

std::optional<double> Record::after(std::initializer_list<std::string_view> names) const {
  for (const Word& word : words) {
    if (word.value && std::ranges::count(names, word.name) > 0) return word.value;
  }
  return std::nullopt;
}

std::string_view Record::other_than(std::initializer_list<std::string_view> known) const {
  for (const Word& word : words) {
    if (std::ranges::count(known, word.name) == 0) return word.name;
  }
  return {};
}

}  // namespace arcpost::cl
