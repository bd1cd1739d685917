// The programs here are written out, as another CAM program would, so that the check is not tried on its own planner
// alone.
#include "base/text.hpp"
#include "support/drawings.hpp"

namespace arcpost::test {
namespace {

/// A plate of 80 × 50 with a round hole, for a 4 mm cutter.
Trial plate_trial(const std::string& more = {}) {
  return {"a.svg", page_svg("<rect width='80' height='50'/><circle cx='20' cy='20' r='10'/>"),
          "tool_diameter=4 side=auto depth=6 " + more};
}

/// It starts in the middle of the slug.
constexpr const char* hole_moves = "G0 X20 Y20\nG1 Z-6\nX28\nG3 I-8\nG0 Z5\n";
/// With square corners, a slanting lead and an overlap.
constexpr const char* outline_moves = "G0 X-7 Y5\nG1 Z-6\nX-2 Y10\nY52\nX82\nY-2\nX-2\nY15\nG0 Z5\n";

std::string tabbed_outline(double width, double top) {
  return fmt::format("G0 X-2 Y-2\nG1 Z-6\nY52\nX30\nZ-4\nX39\nZ-6\nX82\nY-2\nX40\nZ{}\nX{}\nZ-6\nX-2\nG0 Z5\n", top,
                     36 - width);
}

std::string whole_program(const std::string& moves) { return "G21 G90 G17\nM3 S9000 F300\nG0 Z5\n" + moves + "M2\n"; }

std::string kinds_of(const Result& result) {
  std::vector<std::string> kinds;
  for (const nlohmann::json& problem : report_of(result)["problems"].get<std::vector<nlohmann::json>>()) {
    if (problem["severity"] == "wrong") kinds.push_back(problem["kind"]);
  }
  return join(kinds, " ");
}

}  // namespace

TEST_CASE("Another program's own leads and corners pass", "[stock]") {
  const Result result = plate_trial().checked(whole_program(std::string(hole_moves) + outline_moves));
  CHECK_HAS(result.summary, "passes on");
  CHECK_HAS(result.summary, "1 part and 1 slug at the end");
  CHECK(result.warnings.empty());
}

TEST_CASE("A gouge fails, in a lead too", "[stock]") {
  const std::string good = whole_program(std::string(hole_moves) + outline_moves);
  const Result nick = plate_trial().checked(replace_all(good, "Y52\n", "Y20\nX-1.9\nX-2\nY52\n"));
  CHECK(kinds_of(nick) == "gouge");
  CHECK(report_of(nick)["gouge"].get<double>() == Approx(0.1));
  CHECK(kinds_of(plate_trial().checked(replace_all(good, "X-7 Y5", "X7 Y5"))) == "gouge");
  CHECK(kinds_of(plate_trial().checked(
                     whole_program("G0 X60 Y25\nG1 Z-1\nG0 Z5\n" + std::string(hole_moves) + outline_moves)))
            .starts_with("gouge"));
}

TEST_CASE("An edge that is left uncut fails, unless the tool cannot reach it", "[stock]") {
  CHECK_HAS(plate_trial().checked(whole_program(outline_moves)).summary, "is missed by");
  CHECK_HAS(plate_trial().checked(whole_program(replace_all(hole_moves, "Z-6", "Z-4") + outline_moves)).summary,
            "is not cut down to Z-6");
  const Trial pinhole("a.svg", page_svg("<rect width='80' height='50'/><circle cx='20' cy='20' r='1.9'/>"),
                      "tool_diameter=4 side=auto depth=6");
  CHECK(pinhole.checked(whole_program(outline_moves)).passed);
}

TEST_CASE("A cut in a part that is already free fails", "[stock]") {
  const Result late = plate_trial().checked(whole_program(std::string(outline_moves) + hole_moves));
  CHECK(kinds_of(late) == "late_cut");
  CHECK_HAS(late.summary, "program:16: error: this cuts a part at");
  const std::string roughing =
      replace_all(replace_all(replace_all(outline_moves, "-2", "-2.5"), "52", "52.5"), "82", "82.5");
  const Trial finished = plate_trial("stock_to_leave=0.5 finish_pass=on");
  CHECK(kinds_of(finished.checked(whole_program(hole_moves + roughing + outline_moves))) == "late_cut");
  CHECK(finished.checked(whole_program(hole_moves + replace_all(roughing, "Z-6", "Z-5.5") + outline_moves)).passed);
  CHECK(plate_trial("tabs=2").checked(whole_program(tabbed_outline(5, -4) + hole_moves)).passed);
}

TEST_CASE("Tabs that are missing, low or narrow fail", "[stock]") {
  const auto checked = [](const std::string& outline) {
    return plate_trial("tabs=2").checked(whole_program(hole_moves + outline));
  };
  CHECK(checked(tabbed_outline(5, -4)).passed);
  CHECK(checked(tabbed_outline(8, -3)).passed);
  CHECK_HAS(checked(tabbed_outline(5, -5)).summary, "is 1 mm high, and the settings ask for 2 mm");
  CHECK_HAS(checked(tabbed_outline(3, -4)).summary, "mm wide, and the settings ask for 5 mm");
  CHECK_HAS(checked(tabbed_outline(5, -6)).warnings, "has 1 tab, and the settings ask for 2");
  CHECK(kinds_of(checked(outline_moves)) == "loose");
  const Trial ring("a.svg", page_svg("<circle cx='20' cy='20' r='10'/>"), "tool_diameter=4 side=inside depth=6 tabs=2");
  CHECK_HAS(ring.checked(whole_program(hole_moves)).summary, "the slug at");
  const Trial laser("a.svg", page_svg("<rect width='80' height='50'/>"),
                    "machine=grbl-laser kerf=0.2 tabs=3 tab_width=1");
  CHECK(kinds_of(laser.checked(laser.converted("tab_width=0.5").output)) == "thin_tab");
}

TEST_CASE("A rapid through the stock fails, and one through a slot does not", "[stock]") {
  const auto with_more = [](const std::string& moves) {
    return kinds_of(plate_trial().checked(whole_program(hole_moves + moves + outline_moves)));
  };
  CHECK(with_more("G0 X28 Y20\nZ-5\nX21\nZ5\n").empty());
  CHECK(with_more("G0 X-2 Y20\nZ-1\nZ5\n") == "rapid_in_material");
  CHECK(with_more("G0 X28 Y20\nZ-5\nX12\nZ5\n") == "rapid_in_material");
}

TEST_CASE("An open path must be cut on its own side", "[stock]") {
  const Trial trial("a.toml", one_path("{type='line', to=[30,0]}, {type='arc', radius=10, angle=90}"),
                    "tool_diameter=4 depth=2");
  const std::string left = trial.converted("side=left").output;
  CHECK(trial.checked(left, "side=left").passed);
  CHECK(kinds_of(trial.checked(left, "side=right")).starts_with("gouge"));
}

TEST_CASE("The preview shades the part, marks what is not cut, and puts warnings first", "[stock]") {
  const Workspace folder;
  Options options = with("tool_diameter=3 side=auto depth=2");
  const auto file = folder.write("a.svg", page_svg("<path id='&lt;b&gt;' d='M10 10H90V70H10Z M30 25H70V55H30Z'/>"));
  options.preview = PreviewFormat::svg;
  const std::string picture = convert(file, options).preview;
  CHECK_HAS(picture, "class=\"part\"");
  CHECK_HAS(picture, "class=\"skipped\"");
  CHECK(picture.find("warning: 1 contour is swallowed") < picture.find("class=\"line\""));
  CHECK_FALSE(contains(picture, "<b>"));
  options.preview = PreviewFormat::html;
  const std::string page = convert(file, options).preview;
  CHECK(page.find("id=\"problems\"") < page.find("id=\"legend\""));
  CHECK_HAS(page, R"("at":{"x":30,"y":25},"message":"1 contour is swallowed)");
}

TEST_CASE("A tab counts as the whole tool leaves it", "[stock]") {
  const auto kinds = [](const std::string& moves) {
    return kinds_of(plate_trial("tabs=2").checked(whole_program(hole_moves + moves)));
  };
  CHECK(kinds(replace_all(tabbed_outline(5, -4), "X30\nZ-4\nX39\nZ-6", "X30\nX34.5 Z-4\nX39 Z-6")) == "thin_tab");
  CHECK_HAS(kinds(tabbed_outline(5, -4) + "G0 X20 Y55\nG1 Z-6\nX50\nX20\nG0 Z5\n"), "thin_tab");
}

TEST_CASE("A pilot hole, a roughing lap and parts one tool apart pass", "[stock]") {
  CHECK(plate_trial()
            .checked(whole_program("G0 X20 Y20\nG1 Z-6\nG0 Z5\nX27\nG1 Z-6\nG3 I-7\nG0 Z5\n" + std::string(hole_moves) +
                                   outline_moves))
            .passed);
  std::string grid;
  for (int i = 0; i < 16; ++i)
    grid += fmt::format("<rect x='{}' y='{}' width='20' height='10'/>", i % 4 * 23, i / 4 * 13);
  const Trial nested("a.svg", page_svg(grid), "tool_diameter=3 side=auto depth=6");
  CHECK_HAS(nested.checked(nested.converted().output).summary, "passes on");
}

}  // namespace arcpost::test
