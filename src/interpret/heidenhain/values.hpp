#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "interpret/text/parameters.hpp"

namespace arcpost::heidenhain {

/// Reads the parts of a block, which is in capitals. Spaces between them mean nothing, and a value that is unknown is
/// NaN.
class Scanner {
 public:
  Scanner(std::string_view text, const Parameters& parameters) : text_(text), parameters_(parameters) {}

  [[nodiscard]] std::string_view rest();
  bool at_end() { return rest().empty(); }
  void take_all() { text_ = {}; }
  /// Takes `word` if that comes next.
  bool take(std::string_view word);
  /// Takes `word` if it is followed by no letter.
  bool take_whole(std::string_view word);
  /// Up to the next space.
  std::string_view take_any();
  /// `Q12`, `QL3` or the like; empty if none comes next.
  std::string take_parameter();
  /// A number or a parameter, with its sign; nothing if none comes next.
  std::optional<double> take_value();
  /// A number, or a name in quotes.
  std::string take_label();
  /// What follows the = of an assignment; nothing if it cannot be read.
  std::optional<double> take_formula();

  /// A value was taken from a parameter.
  bool has_used_a_parameter = false;

 private:
  class Parser;

  std::string_view text_;
  const Parameters& parameters_;
};

/// A line without its comment, its block number and the `~` that joins it to the next. It is in capitals, but for
/// what stands in quotes.
struct SourceLine {
  explicit SourceLine(std::string_view line);

  std::string words;
  std::string_view comment;
  bool has_a_number = false;
};

}  // namespace arcpost::heidenhain
