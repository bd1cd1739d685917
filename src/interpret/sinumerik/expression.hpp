#pragma once

#include <optional>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "interpret/text/parameters.hpp"

namespace arcpost::sinumerik {

/// Whether the text starts with a name, whose first two characters are letters or underscores, or with a `$`.
bool starts_with_a_name(std::string_view text);
/// Takes letters, digits, underscores and a leading `$` off the front.
std::string_view take_name(std::string_view& text);
/// Takes spaces off the front, and then `symbol` if that comes next.
bool take_symbol(std::string_view& text, std::string_view symbol);

/// R parameters, declared variables and `$` variables, and the arithmetic on them. All text is in capitals, and a
/// value that is unknown or is no number is NaN.
class Variables {
 public:
  using Arguments = std::vector<std::optional<double>>;

  /// Each of these takes its part off the front of the text.
  double take_value(std::string_view& text);
  /// A variable's name with its index worked out, as in `R5` or `DEPTH[2]`. Empty if the index is unknown.
  std::string take_variable(std::string_view& text);
  /// From after an opening bracket to after the closing one. One that is left out is nothing.
  Arguments take_arguments(std::string_view& text);
  /// What follows `DEF`.
  void take_declaration(std::string_view& text);
  /// What follows the `=`.
  void take_assignment(const std::string& name, std::string_view& text);
  /// Why the control would refuse what was taken, or nothing. It is said once.
  std::string take_fault();

  void set(const std::string& name, double value);
  [[nodiscard]] double operator[](const std::string& name) const;
  [[nodiscard]] bool is_declared(const std::string& name) const { return declared_.contains(name); }
  /// A subprogram that is not followed may have set any variable that this program has not declared.
  void forget_shared();
  [[nodiscard]] std::size_t state() const { return values_.state(); }
  /// Whether a value has been taken from a variable since this was last asked.
  bool take_use() { return std::exchange(was_used_, false); }

  /// Without this no value is kept, as lines that are not run in their true order cannot be trusted.
  bool keeps_values = false;
  /// What a `$` variable holds.
  std::function<double(const std::string&)> machine_value;

 private:
  class Parser;

  Parameters values_;
  std::set<std::string> declared_;
  std::set<std::string> whole_numbers_;
  std::string fault_;
  bool was_used_ = false;
};

}  // namespace arcpost::sinumerik
