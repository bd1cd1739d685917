#pragma once

#include <string_view>

#include "base/number.hpp"
#include "interpret/text/block.hpp"
#include "interpret/text/expression.hpp"
#include "model/machine/profile.hpp"

namespace arcpost {

/// Takes lines of G-code apart as one controller would, and notes where it would stumble over the text.
class Lexer {
 public:
  explicit Lexer(const Profile& profile);

  /// `line` has no line end. `block` must be clear.
  void read(std::string_view line, Block& block);

  void check_length(std::string_view line, Block& block) const {
    if (profile_.text.line_length > 0 && line.size() > static_cast<std::size_t>(profile_.text.line_length))
      check_long_line(line, block);
  }
  Variables& variables() { return variables_; }

 private:
  void check_characters(std::string_view line);
  void check_long_line(std::string_view line, Block& block) const;
  void read_mark();
  void read_comment();
  void read_word();
  void read_code(char letter, double number, bool padded);
  void store(char letter, const WrittenNumber& number);
  void read_without_number(char letter, const char* word);
  void read_corner();
  void read_signed_word();
  void read_assignment();
  /// Adds why, if it is unknown or refused.
  std::optional<double> take_value(const char* start);
  void read_expression(char letter, const char* word);
  void give_up(NoteKind kind, std::string message);

  const Profile& profile_;
  Letters known_letters_ = 0;
  bool skips_spaces_;
  Variables variables_;
  Block* block_ = nullptr;
  const char* at_ = nullptr;
  const char* end_ = nullptr;
  std::size_t comment_length_ = 0;
};

}  // namespace arcpost
