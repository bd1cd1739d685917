#include "interpret/heidenhain/values.hpp"

#include <array>

#include "arcpost/geometry/vec2.hpp"
#include "base/expression_reader.hpp"
#include "base/number.hpp"

namespace arcpost::heidenhain {
namespace {

struct Operator {
  std::string_view word;
  int rank;
  double (*apply)(double, double);
};

constexpr std::array<Operator, 6> all_operators{{
    {"^", 3, [](double a, double b) { return std::pow(a, b); }},
    {"*", 2, [](double a, double b) { return a * b; }},
    {"/", 2, [](double a, double b) { return a / b; }},
    {"%", 2, [](double a, double b) { return std::fmod(a, b); }},
    {"+", 1, [](double a, double b) { return a + b; }},
    {"-", 1, [](double a, double b) { return a - b; }},
}};

using Function = double (*)(double);

// A word that starts another comes after it.
constexpr std::array<std::pair<std::string_view, Function>, 16> functions{{
    {"SQRT", [](double x) { return std::sqrt(x); }},
    {"SQ", [](double x) { return x * x; }},
    {"SIN", [](double x) { return std::sin(radians(x)); }},
    {"COS", [](double x) { return std::cos(radians(x)); }},
    {"TAN", [](double x) { return std::tan(radians(x)); }},
    {"ASIN", [](double x) { return degrees(std::asin(x)); }},
    {"ACOS", [](double x) { return degrees(std::acos(x)); }},
    {"ATAN", [](double x) { return degrees(std::atan(x)); }},
    {"LN", [](double x) { return std::log(x); }},
    {"LOG", [](double x) { return std::log10(x); }},
    {"EXP", [](double x) { return std::exp(x); }},
    {"NEG", [](double x) { return -x; }},
    {"INT", [](double x) { return std::trunc(x); }},
    {"ABS", [](double x) { return std::abs(x); }},
    {"FRAC", [](double x) { return x - std::trunc(x); }},
    {"SGN", [](double x) { return std::isnan(x) ? x : (x < 0 ? -1.0 : 1.0); }},
}};

}  // namespace

class Scanner::Parser : public ExpressionReader<Parser, double> {
 public:
  explicit Parser(Scanner& scanner) : ExpressionReader(scanner.text_), scanner_(scanner) {}

  bool is_readable = true;

 private:
  friend ExpressionReader;

  static const auto& operators() { return all_operators; }
  static int rank_of(const Operator& op) { return op.rank; }
  double apply(const Operator& op, double left) { return op.apply(left, operations(op.rank + 1)); }
  double too_deep() {
    is_readable = false;
    scanner_.take_all();
    return NAN;
  }

  double operand() {
    if (take("-")) return -value();
    if (take("+")) return value();
    if (take("PI")) return pi;
    if (take("(")) {
      const double result = operations();
      return take(")") ? result : too_deep();
    }
    for (const auto& [word, function] : functions) {
      if (take(word)) return function(value());
    }
    const std::optional<double> plain = scanner_.take_value();
    return plain ? *plain : too_deep();
  }

  Scanner& scanner_;
};

std::string_view Scanner::rest() {
  while (!text_.empty() && is_space(text_.front())) text_.remove_prefix(1);
  return text_;
}

bool Scanner::take(std::string_view word) {
  if (!rest().starts_with(word)) return false;
  text_.remove_prefix(word.size());
  return true;
}

bool Scanner::take_whole(std::string_view word) {
  return (rest().size() <= word.size() || !is_letter(text_[word.size()])) && take(word);
}

std::string_view Scanner::take_any() {
  const std::string_view word = rest().substr(0, text_.find_first_of(" \t"));
  text_.remove_prefix(word.size());
  return word;
}

std::string Scanner::take_parameter() {
  if (!rest().starts_with('Q')) return {};
  const std::size_t first = text_.size() > 1 && (text_[1] == 'L' || text_[1] == 'R' || text_[1] == 'S') ? 2 : 1;
  const std::size_t end = std::min(text_.find_first_not_of("0123456789", first), text_.size());
  if (end == first) return {};
  std::string name =
      std::string(text_.substr(0, first)) + plain_number(parse_number(text_.substr(first, end - first)).value_or(0));
  text_.remove_prefix(end);
  return name;
}

std::optional<double> Scanner::take_value() {
  const std::string_view start = text_;
  const double sign = take("-") ? -1 : (take("+"), 1);
  if (const std::string name = take_parameter(); !name.empty()) {
    has_used_a_parameter = true;
    return sign * parameters_[name];
  }
  // A control that is set to German writes a decimal comma.
  std::string digits(text_.substr(0, text_.find_first_not_of("0123456789.,")));
  std::ranges::replace(digits, ',', '.');
  WrittenNumber number;
  const char* end = read_number(digits.data(), digits.data() + digits.size(), false, number);
  text_ = number.digits > 0 ? text_.substr(static_cast<std::size_t>(end - digits.data())) : start;
  return number.digits > 0 ? std::optional(sign * number.value()) : std::nullopt;
}

std::string Scanner::take_label() {
  if (!take("\"")) {
    const std::optional<double> number = take_value();
    return number && !std::isnan(*number) ? plain_number(*number) : "";
  }
  const std::string_view name = text_.substr(0, text_.find('"'));
  text_.remove_prefix(std::min(text_.size(), name.size() + 1));
  return "\"" + std::string(name) + "\"";
}

std::optional<double> Scanner::take_formula() {
  Parser parser(*this);
  const double value = parser.operations();
  return parser.is_readable && at_end() ? std::optional(value) : std::nullopt;
}

SourceLine::SourceLine(std::string_view line) {
  line = trim(line);
  if (line.ends_with('~')) line.remove_suffix(1);
  if (line.starts_with('/')) line = trim(line.substr(1));
  const std::size_t digits = std::min(line.find_first_not_of("0123456789"), line.size());
  has_a_number = digits > 0;
  line = trim(line.substr(digits));
  if (line.starts_with('/')) line = trim(line.substr(1));
  // A block that starts with a star is a heading.
  bool is_quoted = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (!is_quoted && (line[i] == ';' || (i == 0 && line[i] == '*'))) {
      comment = line.substr(i + 1);
      break;
    }
    is_quoted = is_quoted != (line[i] == '"');
    words += is_quoted ? line[i] : to_upper(line[i]);
  }
}

}  // namespace arcpost::heidenhain
