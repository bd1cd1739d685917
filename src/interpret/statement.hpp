#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace arcpost {

enum class Keyword {
  // LinuxCNC's O words. Fanuc's WHILE, DO and END are read as `loop_while` and `end_while`.
  sub,
  end_sub,
  call,
  leave,
  loop_do,
  loop_while,
  end_while,
  repeat,
  end_repeat,
  stop_loop,
  next_turn,
  when,
  else_when,
  otherwise,
  end_when,
  // Fanuc's.
  program,
  go_to,
  then,
};

/// A line that decides which line runs next.
struct Statement {
  Keyword keyword;
  /// What pairs it with others: `100`, `<name>`, or a number of a DO. For `go_to` and `then`, what follows that word.
  std::string label;
  /// Its condition or arguments.
  std::string rest;
};

/// A quick test that passes every statement, and hardly any other line.
bool may_be_statement(std::string_view line);

/// `reads_fanuc` adds WHILE, IF and GOTO to the O words.
std::optional<Statement> parse_statement(std::string_view line, bool reads_fanuc);

/// The number after the N that starts a line.
std::optional<double> line_number_of(std::string_view line);

}  // namespace arcpost
