#include "interpret/text/expression.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "arcpost/geometry/vec2.hpp"
#include "base/expression_reader.hpp"
#include "base/number.hpp"

namespace arcpost {
namespace {

/// The higher numbers stand for the machine's own state, such as its work offsets.
constexpr double first_of_the_machine = 5001;
/// Fanuc's keep their values from one program to the next from here on, and then come the machine's.
constexpr double first_kept_by_fanuc = 500;
constexpr double last_of_linuxcnc = 5601;

double number_of(const std::string& name) { return name.front() == '<' ? 0 : parse_number(name).value_or(0); }

double truth(bool holds) { return holds ? 1 : 0; }

bool are_equal(double a, double b) {
  constexpr double linuxcnc_tolerance = 1e-4;
  return std::abs(a - b) < linuxcnc_tolerance;
}

double modulo(double a, double b) {
  const double rest = std::fmod(a, b);
  return rest < 0 ? rest + std::abs(b) : rest;
}

struct Operator {
  std::string_view word;
  /// The higher binds more tightly.
  int rank;
  int fanuc_rank;
  double (*apply)(double, double);
};

// A word that starts another comes after it.
constexpr std::array<Operator, 15> gcode_operators{{
    {"**", 5, 5, [](double a, double b) { return std::pow(a, b); }},
    {"*", 4, 4, [](double a, double b) { return a * b; }},
    {"/", 4, 4, [](double a, double b) { return a / b; }},
    {"MOD", 4, 4, modulo},
    {"+", 3, 3, [](double a, double b) { return a + b; }},
    {"-", 3, 3, [](double a, double b) { return a - b; }},
    {"EQ", 2, 2, [](double a, double b) { return truth(are_equal(a, b)); }},
    {"NE", 2, 2, [](double a, double b) { return truth(!are_equal(a, b)); }},
    {"GT", 2, 2, [](double a, double b) { return truth(a > b); }},
    {"GE", 2, 2, [](double a, double b) { return truth(a >= b); }},
    {"LT", 2, 2, [](double a, double b) { return truth(a < b); }},
    {"LE", 2, 2, [](double a, double b) { return truth(a <= b); }},
    {"AND", 1, 4, [](double a, double b) { return truth(a != 0 && b != 0); }},
    {"OR", 1, 3, [](double a, double b) { return truth(a != 0 || b != 0); }},
    {"XOR", 1, 3, [](double a, double b) { return truth((a != 0) != (b != 0)); }},
}};

/// On a Fanuc, these work on the bits of whole numbers.
double bitwise(std::string_view word, double a, double b) {
  constexpr double most_bits = 4e9;
  if (std::max(std::abs(a), std::abs(b)) > most_bits) return NAN;
  const auto left = static_cast<std::uint64_t>(std::llround(std::abs(a)));
  const auto right = static_cast<std::uint64_t>(std::llround(std::abs(b)));
  return static_cast<double>(word == "AND" ? left & right : (word == "OR" ? left | right : left ^ right));
}

}  // namespace

/// An unknown value is NaN, which every operation passes on.
class Variables::Parser : public ExpressionReader<Parser, double> {
 public:
  Parser(Variables& variables, std::string_view& text) : ExpressionReader(text), variables_(variables) {}

  /// What follows a `#`. Empty if it is unknown.
  std::string name() {
    if (!take("<")) {
      const double number = value();
      if (!std::isfinite(number)) return "";
      if (!is_fanuc() && (number < 0.5 || number > last_of_linuxcnc || std::abs(number - std::rint(number)) > 1e-4))
        refuse(fmt::format("there is no variable #{}; give a whole number from 1 to 5601", plain_number(number)));
      return plain_number(number, 0);
    }
    const std::string_view written = text_.substr(0, text_.find('>'));
    text_.remove_prefix(std::min(text_.size(), written.size() + 1));
    return "<" + replace_all(lower_case(written), " ", "");
  }

  double abandon(std::string fault) {
    refuse(std::move(fault));
    text_ = text_.substr(text_.size());
    return NAN;
  }

 private:
  friend ExpressionReader;

  [[nodiscard]] bool is_fanuc() const { return variables_.is_fanuc_; }
  [[nodiscard]] int rank_of(const Operator& op) const { return is_fanuc() ? op.fanuc_rank : op.rank; }

  void refuse(std::string fault) {
    if (variables_.fault_.empty() && variables_.machine_value_) variables_.fault_ = std::move(fault);
  }

  static const auto& operators() { return gcode_operators; }
  double too_deep() { return abandon(""); }

  double apply(const Operator& op, double left) {
    const bool is_vacant = std::exchange(read_a_vacant_, false);
    const double right = operations(rank_of(op) + 1);
    const bool differ_in_vacancy = is_vacant != std::exchange(read_a_vacant_, false);
    const bool is_fanucs = is_fanuc() && !std::isnan(left + right);
    // A vacant variable equals only another.
    if (is_fanucs && (op.word == "EQ" || op.word == "NE") && differ_in_vacancy) return truth(op.word == "NE");
    return checked(is_fanucs && op.rank == 1 ? bitwise(op.word, left, right) : op.apply(left, right), left + right,
                   op.word);
  }

  double checked(double result, double input, std::string_view operation) {
    if (std::isnan(input)) return NAN;
    if (std::isfinite(result)) return result;
    refuse(operation == "/" ? "this divides by zero; mend the expression"
                            : fmt::format("{} has no result for this value; mend the expression", operation));
    return NAN;
  }

  double variable() {
    const std::string called = name();
    if (called.empty()) return NAN;
    if (const std::optional<double> found = variables_.find(called)) return *found;
    if (called.front() == '<') {
      refuse(fmt::format("#{}> has not been set; set it first", excerpt(called)));
      return NAN;
    }
    read_a_vacant_ = true;
    return 0;
  }

  double operand() {
    if (take("-")) return -value();
    if (take("+")) return value();
    if (take("#")) return variable();
    if (take("[")) {
      const double result = operations();
      // Other controllers have operators of their own.
      return take("]") ? result : abandon(is_fanuc() ? "" : "an operator or ] is missing here; mend the expression");
    }
    if (!text_.empty() && is_letter(text_.front())) return function();
    WrittenNumber number;
    text_.remove_prefix(
        static_cast<std::size_t>(read_number(text_.data(), text_.data() + text_.size(), true, number) - text_.data()));
    return number.digits > 0 ? number.value() : abandon("a value is missing here; mend the expression");
  }

  double function() {
    using Function = double (*)(double);
    static constexpr std::array<std::pair<std::string_view, Function>, 10> functions{{
        {"ABS", [](double x) { return std::abs(x); }},
        {"SQRT", [](double x) { return std::sqrt(x); }},
        {"SIN", [](double x) { return std::sin(radians(x)); }},
        {"COS", [](double x) { return std::cos(radians(x)); }},
        {"TAN", [](double x) { return std::tan(radians(x)); }},
        {"ASIN", [](double x) { return degrees(std::asin(x)); }},
        {"ACOS", [](double x) { return degrees(std::acos(x)); }},
        {"EXP", [](double x) { return std::exp(x); }},
        {"LN", [](double x) { return std::log(x); }},
        {"ROUND", [](double x) { return std::round(x); }},
    }};
    for (const auto& [word, apply] : functions) {
      if (!take(word)) continue;
      const double input = value();
      return checked(apply(input), input, word);
    }
    if (take("FIX")) return is_fanuc() ? std::trunc(value()) : std::floor(value());
    if (take("FUP")) {
      const double input = value();
      return is_fanuc() ? std::copysign(std::ceil(std::abs(input)), input) : std::ceil(input);
    }
    if (take("ATAN")) return arctangent();
    if (take("EXISTS") && take("[") && take("#")) {
      const std::optional<double> found = variables_.find(name());
      return take("]") && !(found && std::isnan(*found) && variables_.has_given_up_) ? truth(found.has_value()) : NAN;
    }
    while (!text_.empty() && is_letter(text_.front())) text_.remove_prefix(1);
    if (!is_fanuc()) refuse("there is no such function; mend the expression");
    value();
    return NAN;
  }

  double arctangent() {
    const double rise = value();
    if (!take("/")) return is_fanuc() ? degrees(std::atan(rise)) : abandon("ATAN needs two values; write ATAN[y]/[x]");
    const double angle = degrees(std::atan2(rise, value()));
    return is_fanuc() && angle < 0 ? angle + 360 : angle;
  }

  Variables& variables_;
  bool read_a_vacant_ = false;
};

Variables::Scope& Variables::scope_of(const std::string& name) {
  const double last_local = is_fanuc_ ? 33 : 30;
  const bool is_local = name.front() == '<' ? !name.starts_with("<_") : number_of(name) <= last_local;
  return is_local ? scopes_.back() : shared_;
}

std::optional<double> Variables::find(const std::string& name) {
  if (name.empty() || (has_given_up_ && !machine_value_)) return NAN;
  const Scope& scope = scope_of(name);
  if (const auto found = scope.find(name); found != scope.end()) return found->second;
  if (!machine_value_ || (is_fanuc_ && number_of(name) >= first_kept_by_fanuc)) return NAN;
  if (const std::optional<double> value = machine_value_(name)) return value;
  // A name that all programs share may have been set by the machine's own start-up.
  const bool is_unknown = has_given_up_ || number_of(name) >= first_of_the_machine || name.starts_with("<_ini[") ||
                          name.starts_with("<_hal[");
  return is_unknown ? std::optional<double>(NAN) : std::nullopt;
}

std::optional<double> Variables::take_value(std::string_view& text) {
  const double value = Parser(*this, text).value();
  constexpr double largest = 1e18;  // as for a plain number
  return std::abs(value) <= largest ? std::optional(value) : std::nullopt;
}

bool Variables::take_assignment(std::string_view& text) {
  Parser parser(*this, text);
  parser.take("#");
  std::string name = parser.name();
  // Fanuc needs no brackets on the right.
  const double value = !parser.take("=") ? parser.abandon("a variable that stands alone needs = and a value")
                                         : (is_fanuc_ ? parser.operations() : parser.value());
  if (name.empty()) {
    give_up();
    return false;
  }
  const bool is_plain = number_of(name) < (is_fanuc_ ? 2 * first_kept_by_fanuc : first_of_the_machine);
  pending_.emplace_back(std::move(name), is_plain ? value : NAN);
  return !std::isnan(pending_.back().second);
}

void Variables::end_line() {
  for (const auto& [name, value] : pending_) set(name, value);
  pending_.clear();
}

void Variables::set(const std::string& name, double value) {
  constexpr std::size_t most_kept = 100000;
  Scope& scope = scope_of(name);
  if (scope.size() >= most_kept) give_up();
  scope[name] = value;
}

void Variables::give_up() {
  has_given_up_ = true;
  shared_.clear();
  for (Scope& scope : scopes_) scope.clear();
}

}  // namespace arcpost
