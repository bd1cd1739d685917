#include "interpret/sinumerik/expression.hpp"

#include <fmt/format.h>

#include <array>
#include <limits>

#include "arcpost/geometry/vec2.hpp"
#include "base/expression_reader.hpp"
#include "base/number.hpp"

namespace arcpost::sinumerik {
namespace {

bool is_name_letter(char c) { return is_letter(c) || c == '_'; }
std::string base_of(const std::string& name) { return name.substr(0, name.find('[')); }
double one_if(bool holds) { return holds ? 1 : 0; }

/// The control's own precision for comparing, as a share of the larger value.
bool is_equal(double a, double b) { return std::abs(a - b) <= 1e-12 * std::max(std::abs(a), std::abs(b)); }

std::uint32_t bits_of(double value) { return static_cast<std::uint32_t>(std::llround(std::fmod(value, 4294967296.0))); }

struct Operator {
  std::string_view word;
  /// The higher binds more tightly. Comparisons come last of all, after AND and OR.
  int rank;
  double (*apply)(double, double);
};

// A word that starts another comes after it.
constexpr std::array<Operator, 19> all_operators{{
    {"*", 10, [](double a, double b) { return a * b; }},
    {"/", 10, [](double a, double b) { return a / b; }},
    {"DIV", 10, [](double a, double b) { return std::trunc(a / b); }},
    {"MOD", 10, [](double a, double b) { return std::fmod(a, b); }},
    {"+", 9, [](double a, double b) { return a + b; }},
    {"-", 9, [](double a, double b) { return a - b; }},
    {"B_AND", 8, [](double a, double b) { return static_cast<double>(bits_of(a) & bits_of(b)); }},
    {"B_XOR", 7, [](double a, double b) { return static_cast<double>(bits_of(a) ^ bits_of(b)); }},
    {"B_OR", 6, [](double a, double b) { return static_cast<double>(bits_of(a) | bits_of(b)); }},
    {"AND", 5, [](double a, double b) { return one_if(a != 0 && b != 0); }},
    {"XOR", 4, [](double a, double b) { return one_if((a != 0) != (b != 0)); }},
    {"OR", 3, [](double a, double b) { return one_if(a != 0 || b != 0); }},
    {"<<", 2, [](double, double) { return std::numeric_limits<double>::quiet_NaN(); }},
    {"==", 1, [](double a, double b) { return one_if(is_equal(a, b)); }},
    {"<>", 1, [](double a, double b) { return one_if(!is_equal(a, b)); }},
    {"<=", 1, [](double a, double b) { return one_if(a < b || is_equal(a, b)); }},
    {">=", 1, [](double a, double b) { return one_if(a > b || is_equal(a, b)); }},
    {"<", 1, [](double a, double b) { return one_if(a < b && !is_equal(a, b)); }},
    {">", 1, [](double a, double b) { return one_if(a > b && !is_equal(a, b)); }},
}};

/// NaN for a function that is not known here.
double function_value(std::string_view name, const Variables::Arguments& arguments) {
  const auto argument = [&](std::size_t i) { return i < arguments.size() ? arguments[i].value_or(NAN) : NAN; };
  const double x = argument(0);
  const double y = argument(1);
  const std::initializer_list<std::pair<std::string_view, double>> results{
      {"SIN", std::sin(radians(x))},
      {"COS", std::cos(radians(x))},
      {"TAN", std::tan(radians(x))},
      {"ASIN", degrees(std::asin(x))},
      {"ACOS", degrees(std::acos(x))},
      {"ATAN2", degrees(std::atan2(x, y))},
      {"SQRT", std::sqrt(x)},
      {"ABS", std::abs(x)},
      {"POT", x * x},
      {"TRUNC", std::trunc(x)},
      {"ROUND", std::round(x)},
      {"ROUNDUP", std::ceil(x)},
      {"LN", std::log(x)},
      {"EXP", std::exp(x)},
      {"MINVAL", std::isnan(y) ? y : std::min(x, y)},
      {"MAXVAL", std::isnan(y) ? y : std::max(x, y)}};
  for (const auto& [known, result] : results) {
    if (name == known) return result;
  }
  return NAN;
}

}  // namespace

bool starts_with_a_name(std::string_view text) {
  return text.starts_with('$') || (text.size() > 1 && is_name_letter(text[0]) && is_name_letter(text[1]));
}

std::string_view take_name(std::string_view& text) {
  std::size_t length = text.starts_with('$') ? 1 : 0;
  while (length < text.size() && (is_name_letter(text[length]) || is_digit(text[length]))) ++length;
  const std::string_view name = text.substr(0, length);
  text.remove_prefix(length);
  return name;
}

bool take_symbol(std::string_view& text, std::string_view symbol) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  if (!text.starts_with(symbol)) return false;
  text.remove_prefix(symbol.size());
  return true;
}

class Variables::Parser : public ExpressionReader<Parser, double> {
 public:
  static constexpr bool has_names = true;

  Parser(Variables& variables, std::string_view& text) : ExpressionReader(text), variables_(variables) {}

  std::string variable() {
    take("");
    std::string name;
    if (text_.size() > 1 && text_[0] == 'R' && is_digit(text_[1])) {
      // In `X=R1Y=R2` the name ends with its digits.
      const std::size_t end = std::min(text_.find_first_not_of("0123456789", 1), text_.size());
      name = "R" + plain_number(parse_number(text_.substr(1, end - 1)).value_or(0));
      text_.remove_prefix(end);
      return name;
    }
    name = take_name(text_);
    if (!take("[")) return name;
    std::string index;
    for (const std::optional<double>& value : list("]")) {
      if (value && std::isnan(*value)) return {};
      index += (index.empty() ? "" : ",") + plain_number(value.value_or(0), 0);
    }
    return name == "R" ? name + index : name + "[" + index + "]";
  }

  Arguments list(std::string_view closer) {
    Arguments values;
    constexpr std::size_t most_values = 1000;
    while (!take(closer)) {
      if (!values.empty() && !take(",")) return abandon(fmt::format("a comma or {} is missing here", closer)), values;
      if (values.size() == most_values) return abandon("there are over 1,000 values here"), values;
      take("");
      const bool is_left_out = text_.starts_with(',') || text_.starts_with(closer);
      values.push_back(is_left_out ? std::nullopt : std::optional(operations()));
    }
    return values;
  }

  double abandon(const std::string& fault) {
    if (variables_.fault_.empty()) variables_.fault_ = fault + "; mend the expression";
    text_ = text_.substr(text_.size());
    return NAN;
  }

 private:
  friend ExpressionReader;

  static const auto& operators() { return all_operators; }
  static int rank_of(const Operator& op) { return op.rank; }
  double too_deep() { return abandon("the brackets are nested too deeply"); }

  double apply(const Operator& op, double left) {
    const double right = operations(op.rank + 1);
    if (std::isnan(left + right)) return NAN;
    if (right == 0 && op.rank == all_operators.front().rank && op.word != "*") return abandon("this divides by zero");
    return op.apply(left, right);
  }

  double operand() {
    if (take("-")) return -value();
    if (take("+")) return value();
    if (take("<<")) return value(), NAN;
    if (take("(")) {
      const double result = operations();
      return take(")") ? result : abandon("an operator or ) is missing here");
    }
    if (text_.starts_with('"') || text_.starts_with('\'')) return quoted();
    if (!text_.empty() && (is_name_letter(text_.front()) || text_.front() == '$')) return named();
    WrittenNumber number;
    text_.remove_prefix(
        static_cast<std::size_t>(read_number(text_.data(), text_.data() + text_.size(), false, number) - text_.data()));
    if (number.digits == 0) return abandon("a value is missing here");
    if (!text_.starts_with("EX")) return number.value();
    text_.remove_prefix(2);
    return number.value() * std::pow(10.0, value());
  }

  /// A string, or a number such as 'H7F' or 'B101'.
  double quoted() {
    const std::size_t close = text_.find(text_.front(), 1);
    if (close == std::string_view::npos) return abandon("the quotes are not closed");
    const std::string inside(text_.substr(1, close - 1));
    const bool is_a_number = text_.front() == '\'' && (inside.starts_with('H') || inside.starts_with('B'));
    text_.remove_prefix(close + 1);
    return is_a_number ? static_cast<double>(std::strtoll(inside.c_str() + 1, nullptr, inside[0] == 'H' ? 16 : 2))
                       : NAN;
  }

  double named() {
    const std::string name = variable();
    if (name == "TRUE" || name == "FALSE") return one_if(name == "TRUE");
    if (name == "NOT" || name == "B_NOT") {
      const double operand = value();
      return std::isnan(operand) ? NAN : (name == "NOT" ? one_if(operand == 0) : ~bits_of(operand));
    }
    if (take("(")) return function_value(name, list(")"));
    variables_.was_used_ = true;
    return variables_[name];
  }

  Variables& variables_;
};

double Variables::operator[](const std::string& name) const {
  if (name.starts_with('$')) return machine_value ? machine_value(name) : NAN;
  // An array starts as all 0.
  return !values_.has(name) && name.ends_with(']') ? values_[base_of(name)] : values_[name];
}

void Variables::set(const std::string& name, double value) {
  if (name.empty()) return values_.forget_if([](const std::string&) { return true; });
  if (keeps_values && !name.starts_with('$'))
    values_.set(name, whole_numbers_.contains(base_of(name)) ? std::round(value) : value);
}

void Variables::forget_shared() {
  values_.forget_if([&](const std::string& name) { return !declared_.contains(base_of(name)); });
}

double Variables::take_value(std::string_view& text) {
  const double value = Parser(*this, text).operations();
  constexpr double largest = 1e18;  // as for a plain number
  return std::abs(value) <= largest ? value : NAN;
}

std::string Variables::take_variable(std::string_view& text) { return Parser(*this, text).variable(); }
Variables::Arguments Variables::take_arguments(std::string_view& text) { return Parser(*this, text).list(")"); }
std::string Variables::take_fault() { return std::exchange(fault_, {}); }

void Variables::take_assignment(const std::string& name, std::string_view& text) {
  take_symbol(text, "");
  std::string_view rest = text;
  const std::string_view function = take_name(rest);
  const bool fills_an_array = name.ends_with(']') && (function == "SET" || function == "REP");
  if (!fills_an_array || !take_symbol(rest, "(")) return set(name, take_value(text));
  const Arguments values = take_arguments(text = rest);
  const std::string base = base_of(name);
  const std::optional<double> first = parse_number(name.substr(base.size() + 1, name.size() - base.size() - 2));
  if (function == "REP" || !first) {
    values_.forget_if([&](const std::string& known) { return base_of(known) == base; });
    return;
  }
  for (std::size_t i = 0; i < values.size(); ++i)
    set(fmt::format("{}[{}]", base, plain_number(*first + static_cast<double>(i))), values[i].value_or(0));
}

void Variables::take_declaration(std::string_view& text) {
  take_symbol(text, "");
  std::string_view type = take_name(text);
  if (type == "NCK" || type == "CHAN") type = (take_symbol(text, ""), take_name(text));
  if (take_symbol(text, "[")) Parser(*this, text).list("]");
  const bool is_a_number = type == "REAL" || type == "INT" || type == "BOOL";
  constexpr std::size_t most_declared = 10000;
  do {
    const std::string name = take_variable(text);
    const std::string base = base_of(name);
    if (declared_.size() < most_declared) declared_.insert(base);
    type == "INT" && declared_.contains(base) ? void(whole_numbers_.insert(base)) : void(whole_numbers_.erase(base));
    if (!base.empty()) set(base, is_a_number ? 0 : NAN);
    if (!take_symbol(text, "=")) continue;
    if (name != base && take_symbol(text, "(")) {
      take_arguments(text);
      set(base, NAN);
    } else {
      take_assignment(name == base ? name : base + (name.find(',') == std::string::npos ? "[0]" : "[0,0]"), text);
    }
  } while (take_symbol(text, ","));
  // Limits and units may follow.
  text = text.substr(text.size());
}

}  // namespace arcpost::sinumerik
