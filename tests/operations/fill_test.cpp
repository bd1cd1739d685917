#include "base/text.hpp"
#include "support/drawings.hpp"

namespace arcpost::test {
namespace {

/// The cuts that a laser makes with power.
std::vector<Motion> lit_cuts(const std::string& program) {
  std::string lit;
  bool is_on = false;
  for (const std::string_view line : split(program, "\n")) {
    if (line.find(" S") != std::string_view::npos) is_on = !line.ends_with(" S0");
    lit += (is_on || !line.starts_with("G1 ") ? std::string(line) : "G0" + std::string(line.substr(2))) + "\n";
  }
  return cuts_in(lit);
}

std::string washer_and_square() {
  return page_svg(
      "<path fill-rule='evenodd' d='M10 30a20 20 0 1 0 0-.001ZM20 30a10 10 0 1 0 0-.001Z'/>"
      "<rect x='80' y='10' width='10' height='10'/>");
}

}  // namespace

TEST_CASE("A fill's lines cover just the area, at any angle", "[operations]") {
  constexpr std::array angles{30.0, 0.0, 90.0, -112.0};
  for (const double angle : std::span(angles).first(std::min<std::size_t>(angles.size(), cases(angles.size())))) {
    const Trial trial("logo.svg", washer_and_square(),
                      fmt::format("operation=fill machine=grbl-laser stepover=0.25 fill_angle={}", angle));
    const std::string program = trial.converted("overscan=3").output;
    double length = 0;
    double forwards = 0;
    for (const Motion& cut : lit_cuts(program)) {
      length += cut.length();
      forwards += dot(cut.to.xy() - cut.from.xy(), direction(radians(angle)));
      CHECK(std::abs(cross(cut.to.xy() - cut.from.xy(), direction(radians(angle)))) < 1e-3);
    }
    CHECK(length * 0.25 == Approx(300 * pi + 100).epsilon(0.003));
    CHECK(std::abs(forwards) < length / 50);
    CHECK(runs_in(program).size() == 2);
    CHECK(trial.checked(program).passed);
    CHECK(lit_cuts(trial.converted("fill_cross=on").output).size() >
          1.9 * static_cast<double>(lit_cuts(program).size()));
    CHECK_HAS(trial.checked(replace_all(program, " S0", " S9")).warnings, "gouges");
    CHECK_HAS(trial.checked(trial.converted("stepover=0.4").output).warnings, "is missed");
  }
}

TEST_CASE("Beside an outline, a fill's line may graze a hole within the tolerance", "[operations]") {
  const Workspace folder;
  const auto drawing = [&](double top) {
    return folder.write(
        "logo.svg",
        page_svg(fmt::format("<g id='logo'><path fill-rule='evenodd' d='M10 10h20v10H10ZM18 {}H22V15H18Z'/></g>"
                             "<g id='plate'><rect x='5' y='5' width='30' height='20' fill='none' stroke='red'/></g>",
                             top)));
  };
  Options options = with("machine=grbl-laser");
  options.against = folder.write("logo.toml",
                                 "[[import]]\nfile = 'logo.svg'\n[layer.plate]\nkerf = 0.2\n"
                                 "[layer.logo]\noperation = 'fill'\nstepover = 1\n");
  // The first line lies at 10.5, so it passes just above the hole.
  drawing(10.6);
  const std::string program = convert(options.against, options).output;
  drawing(10.498);
  CHECK(check_text(program, options).passed);
  drawing(10.4);
  CHECK(!check_text(program, options).passed);
}

TEST_CASE("A laser runs on dark past each line, and other tools are switched or lifted", "[operations]") {
  const Trial trial("square.toml", rectangle({0, 0}, {10, 2}), "operation=fill stepover=1");
  CHECK_HAS(
      trial.converted("machine=grbl-laser overscan=2").output,
      "G0 X-2 Y0.5\nM4 S500\nG1 X0 F600 S0\nG1 X10 S500\nG1 X12 S0\nG1 Y1.5\nG1 X10\nG1 X0 S500\nG1 X-2 S0\nM5\n");
  for (const std::string settings : {"machine=marlin tool=laser", "machine=klipper"}) {
    CHECK(run_lengths(trial.converted(settings).output) == std::vector{10.0, 10.0});
    CHECK(trial.checked(trial.converted(settings).output, settings).passed);
  }
  CHECK_HAS(trial.converted("machine=marlin tool=laser overscan=2").warnings, "`overscan` is left out");
}

TEST_CASE("A DXF's hatch is an area", "[read]") {
  // A square of 40 mm whose top is a clockwise arc that dips in, less an ellipse, a circle and a Bézier's bump.
  const std::string hatch =
      "0 SECTION 2 ENTITIES 0 HATCH 10 0 20 0 2 SOLID 70 1 91 4 "
      "92 1 93 4 72 1 10 0 20 0 11 40 21 0 72 1 10 40 20 40 11 40 21 0 72 2 10 20 20 40 40 20 50 0 51 180 73 0 "
      "72 1 10 0 20 40 11 0 21 0 97 0 "
      "92 0 93 1 72 3 10 8 20 8 11 4 21 0 40 0.5 50 0 51 360 73 1 97 0 "
      "92 2 72 1 73 1 93 2 10 16 20 8 42 1 10 22 20 8 42 1 97 0 "
      "92 0 93 1 72 4 94 2 73 0 74 0 95 6 96 3 40 0 40 0 40 0 40 1 40 1 40 1 10 26 20 4 10 30 20 16 10 34 20 4 97 0 97 "
      "0 "
      "75 0 76 1 98 1 10 99 20 99 0 ENDSEC 0 EOF ";
  const std::string dxf = replace_all(hatch, " ", "\n");
  double length = 0;
  for (const Motion& cut : cuts_in(convert_text("a.dxf", dxf, "operation=fill tool=pen stepover=0.1").output))
    length += cut.length();
  CHECK(length / 10 == Approx(1600 - 200 * pi - 8 * pi - 9 * pi - 32).epsilon(0.001));
  CHECK_HAS(error_of([&] { convert_text("a.dxf", dxf); }), "give it the operation pocket or fill");
}

TEST_CASE("A laser sweeps neighbouring islands in one row, and far ones apart", "[operations]") {
  std::string squares;
  for (const int x : {0, 4, 8, 12, 110}) squares += fmt::format("<rect x='{}' y='10' width='2' height='2'/>", x);
  const Trial trial("a.svg", page_svg(squares), "machine=grbl-laser operation=fill stepover=0.5 feed=3000");
  const Result result = trial.converted();
  CHECK(runs_in(result.output).size() == 2);
  CHECK(trial.checked(result.output).passed);
}

TEST_CASE("A laser's fill sinks from pass to pass", "[operations]") {
  std::set<double> heights;
  const Trial trial("a.toml", rectangle({0, 0}, {20, 10}),
                    "machine=grbl-laser operation=fill stepover=2 passes=3 step_down=0.5");
  const Result result = trial.converted();
  CHECK(trial.checked(result.output).passed);
  for (const Motion& cut : cuts_in(result.output)) heights.insert(cut.to.z);
  CHECK(heights == std::set{0.0, -0.5, -1.0});
}

}  // namespace arcpost::test
