#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace arcpost::sinumerik {

/// A line without its comment, in capitals but for its strings.
struct SourceLine {
  explicit SourceLine(std::string_view line);

  std::optional<double> number;
  std::string label;
  /// The rest.
  std::string words;
  /// The name in `%_N_NAME_SPF`, `%MPF 12` or `PROC NAME`, where the line starts a program.
  std::optional<std::string> program;
  bool starts_a_subprogram = false;

  [[nodiscard]] std::string_view keyword() const;
  /// Whether a jump to this name or number ends here.
  [[nodiscard]] bool is_target(const std::string& name) const;
};

/// Whether the line has only letters with plain numbers, as the G-code lexer reads them.
bool is_plain_gcode(std::string_view line);

/// The names that `DEFINE` gives to pieces of text.
class Macros {
 public:
  /// What follows `DEFINE`. Returns false if `AS` is missing.
  bool define(std::string_view text);
  [[nodiscard]] bool empty() const { return texts_.empty(); }
  [[nodiscard]] std::string expanded(std::string_view words) const;

 private:
  std::map<std::string, std::string, std::less<>> texts_;
};

}  // namespace arcpost::sinumerik
