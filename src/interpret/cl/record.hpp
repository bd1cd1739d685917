#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace arcpost::cl {

/// One statement, as in `SPINDL/RPM,8000,CLW`. Its words are in capitals.
struct Record {
  /// `line` has no comment, and is whole. What is wrong with it goes to `fault`.
  explicit Record(std::string_view line);

  [[nodiscard]] bool has(std::string_view word) const;
  /// The number that follows the first of these words that the record has.
  [[nodiscard]] std::optional<double> after(std::initializer_list<std::string_view> names) const;
  /// The first word that is none of these; empty if there is none.
  [[nodiscard]] std::string_view other_than(std::initializer_list<std::string_view> known) const;

  struct Word {
    std::string name;
    std::optional<double> value{};
  };

  std::string major;
  /// All after the slash, as it is written.
  std::string_view text;
  std::vector<double> numbers;
  std::vector<Word> words;
  std::string fault;
};

}  // namespace arcpost::cl
