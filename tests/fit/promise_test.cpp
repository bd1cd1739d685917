// What the tolerance promises, measured on the printed program.

#include "support/workspace.hpp"

namespace arcpost::test {
namespace {

struct RandomCurve {
  std::vector<Vec2> points;
  std::vector<double> weights;
  bool is_degenerate = true;

  explicit RandomCurve(Random& random) {
    const double size = random.pick({0.05, 1.0, 10.0, 10.0, 50.0, 300.0});
    points.resize(random.pick({3, 4, 4, 4, 4, 6, 8}));
    for (Vec2& point : points) point = random.point(size);
    switch (random.below(14)) {
      case 0: points[1] = points[0]; break;
      case 1: points.back() = points.front(); break;
      case 2:
        points = {{0, 0}, {size, size}, {random.pick({0.0, 1e-6, 1e-3, -1e-3, 0.02}) * size, size}, {size, 0}};
        break;  // a cusp, or nearly
      case 3: flatten(0); break;
      case 4: flatten(random.pick({1e-6, 1e-4, 1e-2})); break;
      case 5: points = {points[0], points[0], points[1], points[2], points[2]}; break;
      case 6:
        for (std::size_t i = 0; i < points.size(); ++i) weights.push_back(std::exp(random.between(-1.5, 1.5)));
        break;
      default: is_degenerate = false;
    }
    const Vec2 shift = random.point(random.pick({0.0, 100.0, 900.0}));
    const Vec2 turn = direction(random.between(0, 2 * pi));
    for (Vec2& point : points) point = rotated(point, turn) + shift;
  }

  void flatten(double share) {
    for (Vec2& point : points) point.y *= share;
  }

  [[nodiscard]] std::string design() const {
    std::string segment = "{type = \"bezier\", points = [";
    for (std::size_t i = 1; i < points.size(); ++i) segment += fmt::format("[{:e}, {:e}],", points[i].x, points[i].y);
    segment += weights.empty() ? "" : "], weights = [";
    for (const double weight : weights) segment += fmt::format("{:e},", weight);
    return one_path(segment + "]}", fmt::format("start = [{:e}, {:e}]", points[0].x, points[0].y));
  }

  /// As the design's digits give it.
  [[nodiscard]] Shape shape() const {
    const auto as_written = [](double value) { return std::stod(fmt::format("{:e}", value)); };
    RandomCurve copy = *this;
    for (Vec2& point : copy.points) point = {as_written(point.x), as_written(point.y)};
    for (double& weight : copy.weights) weight = as_written(weight);
    return bezier_shape(copy.points, copy.weights);
  }

  [[nodiscard]] double smallest_radius() const {
    const Shape curve = shape();
    double least = 1e300;
    constexpr double step = 1.0 / 2000;
    for (int i = 1; i < 2000; ++i) {
      const Vec2 in = curve(i * step) - curve((i - 1) * step);
      const Vec2 out = curve((i + 1) * step) - curve(i * step);
      least = std::min(least, std::min(norm(in), norm(out)) / std::abs(turn_between(in, out)));
    }
    return least;
  }
};

}  // namespace

TEST_CASE("Random curves, degenerate ones too, are printed within the tolerance by every method", "[fit]") {
  const Workspace folder;
  for (unsigned seed = 0; seed < cases(2500); ++seed) {
    Random random(seed);
    const RandomCurve curve(random);
    const std::string machine =
        random.pick({"linuxcnc", "linuxcnc", "grbl", "grbl output_units=inch", "fanuc", "marlin"});
    const double tolerance =
        machine == "linuxcnc" ? random.pick({0.001, 0.01, 0.1, 1.0}) : random.pick({0.005, 0.01, 0.05});
    const std::string settings =
        fmt::format("machine={} tolerance={} effort={}", machine, tolerance, 1 + random.below(6));
    const std::filesystem::path design = folder.write("curve.toml", curve.design());
    std::size_t by_biarcs = 0;
    for (const std::string method : {"method=biarc", "method=fewest", "arcs=off"}) {
      if (method == "arcs=off" && seed % 8 != 0) continue;
      CAPTURE(seed, settings, method, curve.design());
      const Result result = convert(design, with(fmt::format("{} {}", settings, method)));
      const std::vector<Motion> cuts = cuts_in(result.output);

      const double measured = deviation(cuts, {curve.shape()});
      CHECK(measured <= tolerance);
      CHECK(measured <= report_of(result)["deviation"].get<double>() + 2e-6);
      if (method == "method=biarc") by_biarcs = cuts.size();
      if (method == "method=fewest" && machine == "linuxcnc") CHECK(cuts.size() <= by_biarcs);
      if (method != "arcs=off" && machine != "fanuc" && !curve.is_degenerate &&
          curve.smallest_radius() > 3 * tolerance + 0.01)
        CHECK(kinks(cuts) == 0);
    }
  }
}

TEST_CASE("What is smaller than the tolerance is cut, and in few blocks", "[fit]") {
  const std::string loop = one_path("{type='bezier', points=[[1,0],[0,1],[0,0]]}");
  CHECK(cuts_in(convert_text("a.toml", loop, "tolerance=1 arcs=off").output).size() >= 3);
  const std::string scribble = one_path(
      "{type='bezier', "
      "points=[[0.0274,0.033],[0.0166,-0.0419],[0.0557,0.0222],[0.0003,0.0079],[0.0381,-0.0344],[0.0117,0.0128],[-0."
      "0098,0.0063]]}");
  CHECK(cuts_in(convert_text("a.toml", scribble, "tolerance=1 effort=3").output).size() <= 6);
  const std::string speck = one_path("{type='circle', centre=[5,5], radius=0.00001}");
  CHECK_HAS(convert_text("a.toml", loop + speck).summary, "too small to print");
}

TEST_CASE("A spline of many pieces is fitted as one run, and closes smoothly", "[fit]") {
  constexpr int pieces = 1000;
  const auto at = [](double i) { return Vec2{60 * std::cos(2 * pi * i / pieces), 30 * std::sin(2 * pi * i / pieces)}; };
  const bool as_lines = GENERATE(false, true);
  std::string data = "M60,0";
  for (int i = 1; i <= pieces; ++i) {
    const Vec2 handle = at(i - 0.5) / std::cos(pi / pieces);
    data += as_lines ? fmt::format("L{},{}", at(i).x, at(i).y)
                     : fmt::format("Q{},{} {},{}", handle.x, handle.y, at(i).x, at(i).y);
  }
  std::vector<Motion> cuts = cuts_in(
      convert_text("e.svg", fmt::format("<svg width='1mm' height='1mm' viewBox='0 -1 1 1'><path d='{}Z'/></svg>", data))
          .output);
  CHECK(cuts.size() <= 32);
  CHECK(deviation(cuts, {ellipse_shape({0, 0}, {60, 30})}, 2000) <= 0.01 + (as_lines ? 3e-4 : 0));
  cuts.push_back(cuts.front());
  CHECK(kinks(cuts) == 0);
}

TEST_CASE("Lines, arcs and corners stay exact", "[fit]") {
  const std::string program =
      convert_text(
          "a.toml",
          one_path(
              R"({type="line", to=[10,0]}, {type="arc", radius=5, angle=90}, {type="bezier", points=[[15,15],[5,20]]}, {type="line", to=[5,30]})"))
          .output;
  CHECK_HAS(program, "G01 X10 F600\nG03 X15 Y5 I0 J5\n");
  CHECK_HAS(program, " X5 Y20 I");
  CHECK_HAS(convert_text("b.toml", one_path(R"({type="circle", centre=[3,4], diameter=10})")).output,
            "G03 X-2 Y4 I-5 J0 F600\nG03 X8 Y4 I5 J0\n");
}

TEST_CASE("A speck where a drawing closes is no block of its own", "[fit]") {
  const Result result = convert_text(
      "s.svg",
      "<svg width='20mm' height='20mm' viewBox='0 0 20 20'><path d='M1,1 C9,0 15,9 9,15 L1.0002,1.0001Z'/></svg>");
  CHECK(report_of(result)["shortest_block"] > 0.5);
}

TEST_CASE("The program is the same on one thread and on all", "[fit]") {
  Options one_thread;
  one_thread.jobs = 1;
  CHECK(convert(source("samples/sign.toml"), one_thread).output == convert(source("samples/sign.toml")).output);
}

TEST_CASE("A coarse tolerance takes no more blocks than a fine one round tight turns", "[fit]") {
  Random random(20);
  std::size_t fine = 0;
  std::size_t coarse = 0;
  for (int i = 0; i < 12; ++i) {
    std::string listed;
    for (int k = 0; k < 3; ++k) listed += fmt::format("[{}, {}],", random.between(-1, 1), random.between(-1, 1));
    const std::string design = one_path("{type='bezier', points=[" + listed + "]}", "start=[0, 0]");
    fine += convert_text("a.toml", design, "effort=4 tolerance=0.03").figures.blocks;
    coarse += convert_text("a.toml", design, "effort=4 tolerance=1").figures.blocks;
  }
  CHECK(coarse <= fine);
}

}  // namespace arcpost::test
