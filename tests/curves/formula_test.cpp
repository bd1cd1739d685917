#include "engine/curves/formula.hpp"

#include "support/workspace.hpp"

namespace arcpost::test {
namespace {

std::string equation(const std::string& keys) { return one_path("{type='equation', " + keys + "}"); }

/// In many parts, so that the oracle's samples miss nothing.
std::vector<Shape> in_parts(const Shape& shape, const std::vector<double>& breaks, int each) {
  std::vector<Shape> parts;
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    const double step = (breaks[i] - breaks[i - 1]) / each;
    for (int k = 0; k < each; ++k)
      parts.emplace_back([=, from = breaks[i - 1] + k * step](double u) { return shape(from + u * step); });
  }
  return parts;
}

void check_formula(const std::string& keys, const std::vector<Shape>& shapes, std::size_t most_blocks) {
  CAPTURE(keys);
  const std::vector<Motion> cuts = cuts_in(convert_text("a.toml", equation(keys), "tolerance=2um effort=4").output);
  CHECK(deviation(cuts, shapes, 30) <= 0.002);
  CHECK(cuts.size() <= most_blocks);
}

}  // namespace

TEST_CASE("Formulas follow the rules of arithmetic", "[curves]") {
  const Constants constants = work_out({{"R", "2*r"}, {"r", "1.5"}}, {});
  for (const auto& [text, value] : std::vector<std::pair<std::string, double>>{{"1 + 2*3 - 4/8", 6.5},
                                                                               {"-2^2", -4},
                                                                               {"2^3^2", 512},
                                                                               {"2**-1", 0.5},
                                                                               {"(R - r)*1e1", 15},
                                                                               {"8/4/2", 1},
                                                                               {"atan2(1, -1)", 0.75 * pi},
                                                                               {"mod(-1, 3) + cbrt(-8) + max(1, 2)", 2},
                                                                               {"acos(0) + ln(e)", pi / 2 + 1}})
    CHECK(Formula::number(text, constants) == Approx(value));
  for (const auto& row :
       std::vector<std::pair<std::string, std::string>>{{"2 R", "character 3: an operator is missing"},
                                                        {"sin(1", "a closing bracket"},
                                                        {"cso(1)", "did you mean `cos`"},
                                                        {"", "must come here"},
                                                        {"1/0", "has no value"},
                                                        {std::string(60, '(') + "1", "over 50 deep"}})
    CHECK_HAS(error_of([&] { Formula::number(row.first, constants); }), row.second);
  CHECK_HAS(error_of([] { work_out({{"a", "b"}, {"b", "a + 1"}}, {}); }), "depends on itself");
}

TEST_CASE("A formula holds the tolerance at cusps, spikes and infinite slopes", "[curves]") {
  check_formula("x='40*cos(t) - 8*cos(5*t)', y='40*sin(t) - 8*sin(5*t)', from=0, to='2*pi'",
                in_parts([](double t) { return 40 * direction(t) - 8 * direction(5 * t); }, {0, 2 * pi}, 16), 140);
  check_formula("r='a*cos(3*t)', from=0, to='pi', constants={a=30}",
                in_parts([](double t) { return 30 * std::cos(3 * t) * direction(t); }, {0, pi}, 12), 120);
  check_formula("x='t', y='6*sqrt(t)', from=0, to=25",
                in_parts(
                    [](double u) {
                      return Vec2{u * u, 6 * u};
                    },
                    {0, 5}, 4),
                20);
  check_formula("y='5*exp(-((t - 37.123)/0.02)^2)', from=0, to=100",
                in_parts(
                    [](double t) {
                      return Vec2{t, 5 * std::exp(-std::pow((t - 37.123) / 0.02, 2))};
                    },
                    {0, 37, 37.25, 100}, 25),
                30);
  check_formula("y='max(0, 5 - 100*abs(t - 61.7))', from=0, to=100",
                {line_shape({0, 0}, {61.65, 0}), line_shape({61.65, 0}, {61.7, 5}), line_shape({61.7, 5}, {61.75, 0}),
                 line_shape({61.75, 0}, {100, 0})},
                4);
  check_formula("y='sqrt(100 - t^2)', from=-10, to=10", {ellipse_shape({0, 0}, {10, 10}, 0, 180)}, 3);
}

TEST_CASE("Random formulas hold the tolerance", "[curves]") {
  using Term = std::pair<std::string, std::function<double(double)>>;
  Random random(17);
  const std::function<Term(int)> term = [&](int depth) -> Term {
    const double k = std::round(random.between(1, 30)) / 10;
    if (depth == 0) return {fmt::format("({}*t - 2)", k), [=](double t) { return k * t - 2; }};
    const Term a = term(depth - 1);
    const Term b = term(random.below(depth));
    const auto of = [&](const std::string& text, double (*function)(double, double)) {
      return Term{fmt::format(fmt::runtime(text), a.first, b.first),
                  [=](double t) { return function(a.second(t), b.second(t)); }};
    };
    return random.pick({of("sin({0})", [](double x, double) { return std::sin(x); }),
                        of("abs({0})", [](double x, double) { return std::abs(x); }),
                        of("exp(cos({0}))", [](double x, double) { return std::exp(std::cos(x)); }),
                        of("({0}+{1})", [](double x, double y) { return x + y; }),
                        of("(atan({0})*{1})", [](double x, double y) { return std::atan(x) * y; }),
                        of("({0}/(1+{1}^2))", [](double x, double y) { return x / (1 + y * y); }),
                        of("sqrt(0.01+{0}^2)", [](double x, double) { return std::sqrt(0.01 + x * x); })});
  };
  for (unsigned i = 0; i < cases(12); ++i) {
    const Term x = term(2);
    const Term y = term(3);
    check_formula(fmt::format("x='5*t + 3*{}', y='5*{}', from=0, to=3", x.first, y.first),
                  in_parts(
                      [&](double t) {
                        return Vec2{5 * t + 3 * x.second(t), 5 * y.second(t)};
                      },
                      {0, 3}, 30),
                  400);
  }
}

TEST_CASE("A pole, a jump or a value outside a domain is an error that gives t", "[curves]") {
  for (const auto& row :
       std::vector<std::pair<std::string, std::string>>{{"1/(t - 1.3)", "without bound at t = 1.3"},
                                                        {"tan(t)", "without bound at t = 1.5708"},
                                                        {"floor(t + 0.25)", "jumps at t = 0.75"},
                                                        {"atan(1/(t - 0.7))", "jumps at t = 0.7"},
                                                        {"sqrt(1.7 - t)", "no value at t = 1.7"},
                                                        {"sqrt((t - 1.1)^2 - 1e-8)", "no value at t = 1.0999"},
                                                        {"ln(t)", "without bound at t = 0"}})
    CHECK_HAS(error_of([&] { convert_text("a.toml", equation("from=0, to=2, y='" + row.first + "'")); }), row.second);
}

}  // namespace arcpost::test
