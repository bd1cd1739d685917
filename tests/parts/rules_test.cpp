// The rules of docs/parts.md. Each length is that of the edge, plus or less what the tool's radius adds at its turns.
#include <numeric>

#include "support/drawings.hpp"
#include "support/polygons.hpp"

namespace arcpost::test {
namespace {

using Lengths = std::vector<double>;
constexpr const char* cutter = "tool_diameter=3 side=auto depth=6";

/// Which must also pass its own check.
Result cut_out(const std::string& body, const std::string& more = {}) {
  const Trial trial("a.svg", page_svg(body), cutter + (" " + more));
  Result result = trial.converted();
  CHECK_HAS(trial.checked(result.output).summary, "passes on");
  return result;
}

Lengths lengths_of(const std::string& body, const std::string& more = {}) {
  return run_lengths(cut_out(body, more).output);
}

std::string stroked(const std::string& body) { return "<g fill='none' stroke='black'>" + body + "</g>"; }

std::string case_text(const std::string& name) { return text_of(source("tests/parts/cases/" + name)); }

Result cut_case(const std::string& name, const std::string& more = {}) {
  const Trial trial(name, case_text(name), cutter + (" " + more));
  Result result = trial.converted();
  CHECK_HAS(trial.checked(result.output).summary, "passes on");
  return result;
}

}  // namespace

TEST_CASE("A filled shape is what its fill covers", "[parts]") {
  const Result solid = cut_case("solid-nonzero.svg");
  CHECK(run_lengths(solid.output) == Lengths{289.4});
  CHECK_HAS(solid.warnings, "1 contour is swallowed");
  CHECK(run_lengths(cut_case("fill-unclosed.svg").output) == Lengths{269.4});
  const std::vector<Motion> star = cuts_in(cut_case("star-evenodd.svg").output);
  CHECK(distance_to_cuts(star, {50, 80 - 31.184 - 1.5}) < 0.001);
  const std::string twice = "d='M10 10H90V70H10Z M30 25H70V55H30Z'";
  CHECK(lengths_of("<path fill-rule='evenodd' " + twice + "/>") == Lengths{128, 289.4});
  CHECK(lengths_of("<g style='fill-rule:evenodd'><path " + twice + "/></g>") == Lengths{128, 289.4});
  CHECK(lengths_of("<path stroke='red' " + twice + "/>") == Lengths{128, 289.4});
  // On the line, a fill closes nothing and hides nothing.
  CHECK(run_lengths(convert_text("a.svg", case_text("fill-unclosed.svg")).output) == Lengths{210});
  CHECK(runs_in(convert_text("a.svg", case_text("solid-nonzero.svg")).output).size() == 2);
}

TEST_CASE("Shapes that overlap are united, as parts and as holes", "[parts]") {
  CHECK(run_lengths(cut_case("keyhole.svg").output) == Lengths{130.9, 329.4});
  CHECK(run_lengths(cut_case("ring-and-bar.svg").output) == Lengths{88, 88, 289.4});
  CHECK(run_lengths(cut_case("plain-circle.svg").output) == Lengths{103.7});
  // A hole that shares an edge with the outline is a notch, also where rounding has left it a hair over.
  for (const char* edge : {"10", "9.996"})
    CHECK(lengths_of(stroked(fmt::format("<path d='M10 10H90V60H10Z'/><path d='M40 {0}H60V30H40Z'/>", edge))) ==
          Lengths{308.1});
  CHECK_HAS(cut_out(stroked("<path d='M10 10H90V60H10Z'/><path d='M40 9.9H60V30H40Z'/>")).warnings,
            "almost wholly inside");
  // Two holes on one curve leave no wall between them.
  CHECK(lengths_of(
            stroked("<path d='M10 10H90V70H10Z M30 20H50C40 35 65 40 50 60H30Z M70 20V60H50C65 40 40 35 50 20Z'/>")) ==
        Lengths{148, 289.4});
}

TEST_CASE("The union is the same from any vertex", "[parts]") {
  std::vector<std::string> points;
  for (int x = 10; x <= 90; x += 5) points.push_back(fmt::format("{},{} ", x, 30 + x / 5 % 2));
  for (int x = 90; x >= 10; x -= 5) points.push_back(fmt::format("{},{} ", x, 40 + x / 5 % 2));
  for (std::size_t turn = 0; turn < points.size(); ++turn) {
    std::rotate(points.begin(), points.begin() + 1, points.end());
    const std::string bar = "<polygon points='" + std::accumulate(points.begin(), points.end(), std::string()) + "'/>";
    CHECK(lengths_of("<path d='M0,0H100V60H54V20H46V60H0Z'/>" + bar) == Lengths{25, 367.2});
  }
}

TEST_CASE("Twins are one outline, unless they are cut differently", "[parts]") {
  const std::string ring = "<path fill='red' d='M10 10H90V70H10Z M30 25V55H70V25Z'/>";
  CHECK(lengths_of(ring + stroked("<path d='M10 10H90V70H10Z'/><path d='M30 25.005H70V55H30Z'/>")) ==
        Lengths{128, 289.4});
  CHECK(lengths_of(stroked("<path d='M10 10H90V70H10Z'/><path d='M30 25H70V55H30Z'/>") +
                   "<path d='M10 10H90V70H10Z M30 25V55H70V25Z'/>") == Lengths{128, 289.4});
  const auto lengths = [](const std::string& first, const std::string& second) {
    const Trial trial("a.toml", rectangle({0, 0}, {40, 20}, first) + rectangle({0, 0}, {40, 20}, second),
                      "tool_diameter=3");
    CHECK_HAS(trial.checked(trial.converted().output).summary, "passes on");
    return run_lengths(trial.converted().output);
  };
  CHECK(lengths("side='auto'\ndepth=1", "side='auto'\ndepth=6") == Lengths{129.4, 129.4});
  CHECK(lengths("side='inside'\ndepth=6", "side='outside'\ndepth=6") == Lengths{108, 129.4});
}

TEST_CASE("A page's background is not cut, on any side", "[parts]") {
  const Result result = cut_case("white-background.svg");
  CHECK(run_lengths(result.output) == Lengths{68, 249.4});
  CHECK_HAS(result.summary, "--keep-background");
  CHECK(report_of(convert_text("a.svg", case_text("white-background.svg")))["paths"] == 2);
  CHECK(report_of(convert_text("a.svg", case_text("white-background.svg"), "keep_background=on"))["paths"] == 3);
  CHECK(lengths_of("<rect width='120' height='80' fill='white'/>") == Lengths{409.4});
}

TEST_CASE("White paint erases what was drawn before it", "[parts]") {
  const std::string plate = "<path d='M10 10H90V60H10Z'/>";
  const std::string across = "<path fill='#fff' d='M40 0H60V30H40Z'/>";
  CHECK(lengths_of(plate + across) == Lengths{308.1});
  CHECK(lengths_of(across + plate) == Lengths{288.1});
  CHECK(lengths_of(plate + "<g fill='white'><path d='M20 20H40V40H20Z'/><path d='M30 20H60V40H30Z'/></g>") ==
        Lengths{108, 269.4});
}

TEST_CASE("A side that is given is kept", "[parts]") {
  const auto lengths = [](const std::string& design, const std::string& side) {
    const Trial trial("a.toml", "[job]\nside='" + side + "'\n" + design, "tool_diameter=3 depth=6 order=auto");
    CHECK_HAS(trial.checked(trial.converted().output).summary, "passes on");
    return run_lengths(trial.converted().output);
  };
  CHECK(lengths(rectangle({0, 0}, {20, 20}) + rectangle({10, 0}, {40, 20}), "inside") == Lengths{108});
  CHECK(lengths(rectangle({10, 10}, {90, 60}) + rectangle({40, 0}, {60, 30}, "side='inside'"), "auto") ==
        Lengths{308.1});
  CHECK(lengths(rectangle({0, 0}, {60, 60}) + rectangle({20, 20}, {40, 40}, "side='outside'"), "auto") ==
        Lengths{89.4, 249.4});
}

TEST_CASE("Loose entities close as much as they can, and the outer boundary wins", "[parts]") {
  CHECK(run_lengths(convert_text("a.dxf", case_text("spur.dxf")).output) == Lengths{10, 180});
  CHECK(run_lengths(convert_text("a.dxf", case_text("tray.dxf")).output) == Lengths{40, 40, 40, 40, 320});
  CHECK(run_lengths(cut_case("two-colours.svg").output) == Lengths{269.4});
  const Workspace folder;
  folder.write("a.svg", case_text("two-colours.svg"));
  const auto paths = [&](const std::string& tables) {
    return report_of(inspect(folder.write("a.toml", "[[import]]\nfile='a.svg'\n" + tables)))["paths"].size();
  };
  CHECK(paths("[color.blue]\nfeed=100") == 2);
  CHECK(paths("[color.blue]\nfeed=100\n[color.black]\nfeed=100.0") == 1);

  for (unsigned seed = 0; seed < cases(50); ++seed) {
    // A window of two panes with a round top, a spur, and a triangle that touches one corner.
    std::vector<std::array<std::string, 3>> entities{
        {"0 0", "L", "10 0"},   {"10 0", "L", "20 0"},  {"20 0", "L", "20 10"}, {"20 10", "L", "10 10"},
        {"10 10", "L", "0 10"}, {"0 10", "L", "0 0"},   {"10 0", "L", "10 10"}, {"20 0", "L", "25 0"},
        {"0 0", "L", "-3 0"},   {"-3 0", "L", "-3 -4"}, {"-3 -4", "L", "0 0"},  {"0 10", "A10 10 0 0 0", "20 10"}};
    Random random(seed);
    std::string body;
    for (; !entities.empty(); entities.pop_back()) {
      std::swap(entities.back(), entities[random.below(static_cast<int>(entities.size()))]);
      auto [from, kind, to] = entities.back();
      if (kind == "L" && random.one_in(2)) std::swap(from, to);
      body += fmt::format("<path d='M{}{} {}'/>", from, kind, to);
    }
    Lengths closed;
    for (const nlohmann::json& path : report_of(inspect(folder.write("b.svg", page_svg(stroked(body)))))["paths"]
                                          .get<std::vector<nlohmann::json>>()) {
      if (path["closed"]) closed.push_back(std::round(path["length"].get<double>()));
    }
    std::sort(closed.begin(), closed.end());
    CHECK(closed == Lengths{12, 71});
  }
}

TEST_CASE("On random heaps of shapes the tool follows Clipper's offset of their union", "[parts]") {
  for (unsigned seed = 0; seed < cases(200); ++seed) {
    Random random(seed);
    const bool in_plate = seed % 2 == 1;
    std::vector<std::string> elements;
    std::vector<Polygons> shapes;
    const auto add = [&](const std::string& element, const std::vector<Vec2>& points, Vec2 at, double turn) {
      elements.push_back(fmt::format("<{} transform='translate({} {}) rotate({})'/>", element, at.x, at.y, turn));
      const auto placed = [&](std::size_t i) {
        return at + rotated(points[i % points.size()], direction(radians(turn)));
      };
      Contour contour;
      for (std::size_t i = 0; i < points.size(); ++i) contour.push_back({{placed(i), placed(i + 1)}});
      shapes.push_back(polygons_of({contour}));
    };
    const auto add_box = [&](Vec2 size, Vec2 at, double turn) {
      add(fmt::format("rect width='{}' height='{}'", size.x, size.y), {{0, 0}, {size.x, 0}, size, {0, size.y}}, at,
          turn);
    };
    if (in_plate) add_box({120, 80}, {}, 0);
    for (int count = 2 + random.below(6); count > 0; --count) {
      const Vec2 at = Vec2{60, 40} + random.point(15);
      Vec2 size{random.between(3, 16), random.between(3, 16)};
      if (random.one_in(3)) {
        add_box(size, at, random.between(0, 180));
        continue;
      }
      if (random.one_in(2)) size.y = size.x;
      std::vector<Vec2> points(300);
      for (std::size_t i = 0; i < points.size(); ++i)
        points[i] = {size.x * std::cos(pi * i / 150), size.y * std::sin(pi * i / 150)};
      add(fmt::format("ellipse rx='{}' ry='{}'", size.x, size.y), points, at, random.between(0, 180));
    }
    // Peel off those that lie inside no other, as parts and holes by turns.
    Polygons part;
    for (bool adds = true; !shapes.empty(); adds = !adds) {
      std::vector<Polygons> inner;
      for (const Polygons& shape : shapes) {
        const auto holds = [&](const Polygons& other) {
          return &other != &shape && combined(shape, other, ClipperLib::ctDifference).empty();
        };
        if (std::any_of(shapes.begin(), shapes.end(), holds)) {
          inner.push_back(shape);
        } else {
          part = combined(part, shape, adds ? ClipperLib::ctUnion : ClipperLib::ctDifference);
        }
      }
      shapes = inner;
    }
    if (random.one_in(2)) std::reverse(elements.begin(), elements.end());
    const std::string body = std::accumulate(elements.begin(), elements.end(), std::string());
    CAPTURE(seed, body);
    std::vector<Contour> loops;
    for (const std::vector<Motion>& run : runs_in(cut_out(body, "effort=2 direction=conventional").output)) {
      Contour& loop = loops.emplace_back();
      for (const Motion& cut : run) loop.push_back({{cut.from.xy(), cut.to.xy(), std::tan(cut.sweep / 4)}});
    }
    constexpr double slack = 0.014;  // the tolerance, and the chords
    CHECK(area_of(combined(grown(part, 1.5 - slack), polygons_of(loops), ClipperLib::ctDifference)) < 1e-4);
    CHECK(area_of(combined(polygons_of(loops), grown(part, 1.5 + slack), ClipperLib::ctDifference)) < 1e-4);
  }
}

}  // namespace arcpost::test
