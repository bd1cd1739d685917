#include "interpret/statement.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"

namespace arcpost {
namespace {

std::string_view after_line_number(std::string_view line) {
  std::size_t at = 0;
  while (at < line.size() && (is_space(line[at]) || line[at] == '/')) ++at;
  if (at < line.size() && to_upper(line[at]) == 'N') {
    for (++at; at < line.size() && (is_digit(line[at]) || is_space(line[at]) || line[at] == '.');) ++at;
  }
  return line.substr(at);
}

/// In lower case, and with no comments or spaces.
std::string squeezed(std::string_view line) {
  std::string text;
  bool in_comment = false;
  for (const char c : line) {
    if (c == ';' && !in_comment) break;
    if (!in_comment && c != '(' && !is_space(c)) text += to_lower(c);
    in_comment = in_comment ? c != ')' : c == '(';
  }
  return text;
}

bool take_word(std::string_view& text, std::string_view word) {
  if (!text.starts_with(word)) return false;
  text.remove_prefix(word.size());
  return true;
}

/// Without leading zeros.
std::string take_digits(std::string_view& text) {
  std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  while (digits.size() > 1 && digits.front() == '0') digits.remove_prefix(1);
  return std::string(digits);
}

std::optional<Statement> parse_o_word(std::string_view text) {
  std::string label = take_digits(text);
  if (label.empty()) {
    // A name, or for a call also an expression.
    const std::size_t end = text.starts_with('<') ? text.find('>') + 1 : text.find("call");
    if (end == 0 || end == std::string_view::npos) return std::nullopt;
    label = text.substr(0, end);
    text.remove_prefix(end);
  }
  if (text.empty()) return Statement{Keyword::program, label, ""};
  using enum Keyword;
  constexpr std::array<std::pair<std::string_view, Keyword>, 15> keywords{{{"sub", sub},
                                                                           {"endsub", end_sub},
                                                                           {"call", call},
                                                                           {"return", leave},
                                                                           {"do", loop_do},
                                                                           {"while", loop_while},
                                                                           {"endwhile", end_while},
                                                                           {"repeat", repeat},
                                                                           {"endrepeat", end_repeat},
                                                                           {"break", stop_loop},
                                                                           {"continue", next_turn},
                                                                           {"if", when},
                                                                           {"elseif", else_when},
                                                                           {"else", otherwise},
                                                                           {"endif", end_when}}};
  for (const auto& [word, keyword] : keywords) {
    if (take_word(text, word)) return Statement{keyword, label, std::string(text)};
  }
  return std::nullopt;
}

std::optional<Statement> parse_fanuc(std::string_view text) {
  std::string condition = "1";
  const bool is_conditional = take_word(text, "if");
  if (is_conditional || take_word(text, "while")) {
    const std::size_t end = is_conditional ? std::min(text.find("goto"), text.find("then")) : text.rfind("do");
    if (end == std::string_view::npos) return std::nullopt;
    condition = "[" + std::string(text.substr(0, end)) + "]";
    text.remove_prefix(end);
  }
  if (take_word(text, "goto")) return Statement{Keyword::go_to, std::string(text), condition};
  if (is_conditional && take_word(text, "then")) return Statement{Keyword::then, std::string(text), condition};
  const bool ends = take_word(text, "end");
  if ((!ends && !take_word(text, "do")) || text.empty() || !is_digit(text.front())) return std::nullopt;
  return Statement{ends ? Keyword::end_while : Keyword::loop_while, "do" + take_digits(text), condition};
}

}  // namespace

bool may_be_statement(std::string_view line) {
  if (line.size() < 2 || (line[0] == 'G' && is_digit(line[1]))) return false;
  line = after_line_number(line);
  return line.size() > 1 && (to_upper(line[0]) == 'O' || line[0] == ':' || (is_letter(line[0]) && is_letter(line[1])));
}

std::optional<Statement> parse_statement(std::string_view line, bool reads_fanuc) {
  if (!may_be_statement(line)) return std::nullopt;
  const std::string text = squeezed(after_line_number(line));
  if (text.starts_with('o') || (reads_fanuc && text.starts_with(':')))
    return parse_o_word(std::string_view(text).substr(1));
  return reads_fanuc ? parse_fanuc(text) : std::nullopt;
}

std::optional<double> line_number_of(std::string_view line) {
  line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t/")));
  if (line.empty() || to_upper(line.front()) != 'N') return std::nullopt;
  line.remove_prefix(1);
  return parse_number(take_digits(line));
}

}  // namespace arcpost
