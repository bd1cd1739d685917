#include "engine/curves/formula.hpp"

#include <numbers>

#include "base/error.hpp"
#include "base/expression_reader.hpp"

namespace arcpost {
namespace {

constexpr std::size_t longest_formula = 2000;

bool is_in_a_name(char c) { return is_letter(c) || is_digit(c) || c == '_'; }
bool is_the_variable(std::string_view name) { return name == "t" || name == "theta"; }

struct FormulaOperator {
  std::string_view word;
  int rank;
  Series (*apply)(const Series&, const Series&);
};

constexpr int power_rank = 3;
constexpr std::array<FormulaOperator, 6> formula_operators{{
    {"**", power_rank, raised},
    {"^", power_rank, raised},
    {"*", 2, [](const Series& a, const Series& b) { return a * b; }},
    {"/", 2, [](const Series& a, const Series& b) { return a / b; }},
    {"+", 1, [](const Series& a, const Series& b) { return a + b; }},
    {"-", 1, [](const Series& a, const Series& b) { return a - b; }},
}};

/// Each value is the number of its step.
class FormulaReader : public ExpressionReader<FormulaReader, std::size_t> {
 public:
  FormulaReader(std::string_view& text, const Constants& constants, std::vector<Formula::Step>& steps)
      : ExpressionReader(text), whole_(text), constants_(constants), steps_(steps) {}

  std::size_t read() {
    if (whole_.size() > longest_formula)
      fail("this formula has over {} characters; give parts of it names as constants", longest_formula);
    const std::size_t result = operations();
    if (!take("") || !text_.empty())
      refuse(text_.front() == ')' ? "this bracket was not opened" : "an operator is missing; write * to multiply");
    return result;
  }

 private:
  friend ExpressionReader;

  static const auto& operators() { return formula_operators; }
  static int rank_of(const FormulaOperator& op) { return op.rank; }
  [[nodiscard]] std::size_t too_deep() const { refuse(fmt::format("brackets go over {} deep", deepest)); }

  [[noreturn]] void refuse(const std::string& cause) const {
    fail("in the formula `{}`, at character {}: {}", excerpt(whole_), whole_.size() - text_.size() + 1, cause);
  }

  std::size_t add(const Formula::Step& step) {
    steps_.push_back(step);
    return steps_.size() - 1;
  }

  std::size_t apply(const FormulaOperator& op, std::size_t left) {
    // 2^3^2 is 2^9.
    return add({op.apply, left, operations(op.rank == power_rank ? op.rank : op.rank + 1)});
  }

  std::size_t operand() {
    // -t^2 is -(t^2).
    if (take("-")) return add({formula_operators.back().apply, add({}), operations(power_rank)});
    if (take("+")) return operations(power_rank);
    if (take("(")) return closed(operations());
    if (!text_.empty() && (is_digit(text_.front()) || text_.front() == '.')) {
      if (const std::optional<double> number = take_number(text_)) return add({.number = *number});
    }
    const std::string_view name = text_.substr(0, std::ranges::find_if_not(text_, is_in_a_name) - text_.begin());
    if (name.empty() || is_digit(name.front())) refuse("a number, a name or a bracket must come here");
    return named(name);
  }

  std::size_t closed(std::size_t inner) {
    if (!take(")")) refuse("a closing bracket or an operator must come here");
    return inner;
  }

  std::size_t named(std::string_view name) {
    const auto function = std::ranges::find(series_functions(), lower_case(name), &SeriesFunction::name);
    const auto known = constants_.find(name);
    if (function == series_functions().end() && known == constants_.end() && !is_the_variable(name) && name != "pi" &&
        name != "e") {
      std::vector<std::string> names{"t", "pi"};
      for (const auto& entry : constants_) names.push_back(entry.first);
      for (const SeriesFunction& other : series_functions()) names.emplace_back(other.name);
      refuse(fmt::format("`{}` has no value; {}", excerpt(name), suggestion(name, names)));
    }
    text_.remove_prefix(name.size());
    if (known != constants_.end()) return add({.number = known->second});
    if (is_the_variable(name)) return 0;
    if (function == series_functions().end()) return add({.number = name == "pi" ? pi : std::numbers::e});
    if (!take("(")) refuse(fmt::format("`{}` needs brackets round its argument", name));
    const std::size_t first = operations();
    if (function->arguments == 2 && !take(",")) refuse(fmt::format("`{}` needs two arguments", name));
    return add({function->apply, first, closed(function->arguments == 2 ? operations() : first)});
  }

  std::string_view whole_;
  const Constants& constants_;
  std::vector<Formula::Step>& steps_;
};

bool names(std::string_view formula, std::string_view name) {
  for (std::size_t at = formula.find(name); at != std::string_view::npos; at = formula.find(name, at + 1)) {
    const std::size_t after = at + name.size();
    if ((at == 0 || !is_in_a_name(formula[at - 1])) && (after == formula.size() || !is_in_a_name(formula[after])))
      return true;
  }
  return false;
}

}  // namespace

Formula::Formula(std::string_view text, const Constants& constants) {
  result_ = FormulaReader(text, constants, steps_).read();
}

Series Formula::over(const Interval& range) const {
  std::vector<Series> values{variable(range)};
  values.reserve(steps_.size());
  for (const Step& step : std::span(steps_).subspan(1))
    values.push_back(step.apply != nullptr ? step.apply(values[step.first], values[step.second])
                                           : constant(step.number));
  return values[result_];
}

double Formula::number(std::string_view text, const Constants& constants) {
  if (names(text, "t") || names(text, "theta")) fail("`{}` must be a number, so it cannot use t", excerpt(text));
  const Interval value = Formula(text, constants).over({0})[0];
  if (value.width() != 0) fail("`{}` has no value; mend it", excerpt(text));
  return value.low;
}

Constants work_out(const std::map<std::string, std::string>& formulas, Constants known) {
  constexpr std::size_t most_constants = 200;
  if (formulas.size() > most_constants) fail("there are over {} constants; use fewer", most_constants);
  std::map<std::string, std::string> left = formulas;
  while (!left.empty()) {
    const auto next = std::ranges::find_if(left, [&](const auto& entry) {
      return std::ranges::none_of(left, [&](const auto& other) { return names(entry.second, other.first); });
    });
    if (next == left.end())
      fail("the constant `{}` depends on itself, or on one that does; mend that", excerpt(left.begin()->first));
    const std::string& name = next->first;
    if (name.empty() || is_digit(name.front()) || !std::ranges::all_of(name, is_in_a_name) || is_the_variable(name))
      fail("`{}` cannot name a constant; use letters, digits and _, and not t", excerpt(name));
    known[name] = Formula::number(next->second, known);
    left.erase(next);
  }
  return known;
}

}  // namespace arcpost
