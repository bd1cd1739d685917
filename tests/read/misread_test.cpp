// Drawings as people really save them, each of which could be cut at the wrong size or with the wrong lines.
#include "base/text.hpp"
#include "support/drawings.hpp"

namespace arcpost::test {
namespace {

Result read_case(const std::string& name, const std::string& settings = {}) {
  return convert(source("tests/read/cases/" + name), with(settings));
}

double width_of(const Result& result) { return report_of(result)["size"]["width"]; }

/// From its words, with a line to each.
std::string dxf_from_words(const std::string& words) { return replace_all(words, " ", "\n") + "\n"; }

}  // namespace

TEST_CASE("Each drawing has its true width", "[read]") {
  for (const auto& [name, width] : std::vector<std::pair<std::string, double>>{{"defpoints.dxf", 20},
                                                                               {"rgba-clear.svg", 40},
                                                                               {"line-nostroke.svg", 40},
                                                                               {"measurement.dxf", 50.8},
                                                                               {"ai-resaved.svg", 100},
                                                                               {"css-size.svg", 40},
                                                                               {"css-r.svg", 70},
                                                                               {"paper.dxf", 20},
                                                                               {"csv-index.toml", 110},
                                                                               {"csv-units-row.toml", 110},
                                                                               {"csv-inch.toml", 2794},
                                                                               {"csv-thousands.toml", 1200},
                                                                               {"csv-airfoil.toml", 110}}) {
    CAPTURE(name);
    const Result result = read_case(name);
    CHECK(width_of(result) == Approx(width).margin(0.001));
    CHECK(result.warnings.empty());
  }
  CHECK(report_of(read_case("css-translatex.svg"))["size"]["min"][0] == 20);
  CHECK_HAS(read_case("paper.dxf").summary, "paper space is read");
  CHECK_HAS(read_case("measurement.dxf").summary, "$MEASUREMENT");
  CHECK(report_of(read_case("insert-off.dxf"))["paths"] == 2);
  CHECK(report_of(convert_text("a.dxf", replace_all(text_of(source("tests/read/cases/insert-off.dxf")), "guides\n70\n0",
                                                    "guides\n70\n1")))["paths"] == 1);
  CHECK(width_of(read_case("corel-layer.svg", "layer=Cut_x0020_outside")) == 40);
  CHECK(width_of(convert(source("tests/read/cases/corel-layer.svg"), {.settings = {{"layer", "Cut outside"}}})) == 40);
  CHECK(width_of(read_case("wrapped-layer.svg", "layer=cut")) == 40);
  // Inkscape keeps Illustrator's signature too, and shows the file at its own resolution.
  CHECK(width_of(convert_text("a.svg", replace_all(text_of(source("tests/read/cases/ai-resaved.svg")), "<svg ",
                                                   "<svg\n   "))) == Approx(75).margin(0.001));
}

TEST_CASE("CSS may give a shape's geometry and transform, with units", "[read]") {
  const auto box = [](const std::string& body) {
    return report_of(convert_text("a.svg", page_svg(body)))["size"].dump();
  };
  const std::string expected = box("<rect x='10' y='20' width='30' height='5'/>");
  for (const char* body : {"<rect x='1' style='x:10px;y:20px;width:30px;height:5px'/>",
                           "<rect width='30' height='5' style='transform:translateX(10px) translateY(25%)'/>",
                           "<rect x='20' y='-40' width='5' height='30' style='transform:rotate(0.25turn)'/>",
                           "<rect x='5' y='20' width='15' height='5' style='transform:scaleX(200%)'/>",
                           "<path style='d:path(\"M10 20h30v5H10Z\")'/>"})
    CHECK(box(body) == expected);
  for (const char* clear : {"fill='#0000'", "fill='#ff000000'", "fill='hsla(0 0% 0% / 0%)'", "fill-opacity='0%'",
                            "fill='currentColor' color='transparent'"})
    CHECK(box(fmt::format("<rect x='10' y='20' width='30' height='5'/><circle r='50' {}/>", clear)) == expected);
}

TEST_CASE("What is read with a doubt says so, also under -q", "[read]") {
  CHECK_HAS(read_case("centre-line.dxf").warnings, "--dashed");
  CHECK_HAS(read_case("dashes.svg").warnings, "--dashed");
  CHECK_HAS(read_case("donut.dxf").warnings, "4 mm wide");
  CHECK_HAS(convert_text("a.svg", page_svg("<path d='M9 9h50' stroke='red' stroke-width='2' transform='scale(2)'/>"))
                .warnings,
            "4 mm wide");
  CHECK_HAS(convert_text("a.dxf",
                         dxf_from_words("0 SECTION 2 ENTITIES 0 CIRCLE 10 0 20 0 40 9 0 ENDSEC 0 SECTION 2 OBJECTS 0 "
                                        "SPATIAL_FILTER 0 ENDSEC 0 EOF"))
                .warnings,
            "XCLIP");
  CHECK_HAS(read_case("nan-bulge.dxf").warnings, "bulge");
  CHECK_HAS(error_of([] {
              convert_text("a.dxf", replace_all(text_of(source("tests/read/cases/nan-bulge.dxf")), "20.0004", "30"));
            }),
            "needs a finite number");
  CHECK_HAS(read_case("no-eof.dxf").warnings, "no EOF mark");
  CHECK_HAS(error_of([] { convert_text("a.dxf", dxf_from_words("0 SECTION 2 ENTITIES 0 CIRCLE 10 0 20 0 40 9")); }),
            "cut short");
}

TEST_CASE("An unlikely size gives the flag that mends it", "[read]") {
  CHECK_HAS(read_case("metres.dxf").warnings, "with --units mm it is 100 × 50 mm");
  CHECK_HAS(error_of([] { read_case("metres.dxf", "machine=grbl-laser"); }), "with --units mm");
  CHECK(read_case("metres.dxf", "units=mm").warnings.empty());
  CHECK(width_of(read_case("metres.dxf", "height=25")) == 50);
  CHECK_HAS(error_of([] { read_case("metres.dxf", "height=25 width=9"); }), "keep one");
  const std::string plate = text_of(source("tests/read/cases/metres.dxf"));
  CHECK_HAS(error_of([&] { convert_text("a.dxf", replace_all(plate, "100", "2000")); }),
            "with --units mm it is 2000 × 50 mm");
  CHECK_HAS(convert_text("a.dxf", replace_all(plate, "70\n6", "70\n1")).warnings, "2540 × 1270 mm");
  CHECK_HAS(
      convert_text("a.dxf", dxf_from_words("0 SECTION 2 ENTITIES 0 CIRCLE 10 0 20 0 40 2 0 ENDSEC 0 EOF")).warnings,
      "with --units inch it is 101.6");
}

TEST_CASE("Dashed lines are cut solid, left out, or cut as dashes", "[read]") {
  using Lengths = std::vector<double>;
  CHECK(read_case("dashes.svg", "dashed=solid").warnings.empty());
  CHECK(run_lengths(read_case("dashes.svg", "dashed=skip").output) == Lengths{120});
  CHECK(run_lengths(read_case("dashes.svg", "dashed=dashes").output) == Lengths{2, 2, 2, 2, 2, 120});
  CHECK(run_lengths(read_case("centre-line.dxf", "dashed=skip").output) == Lengths{62.8});
  CHECK_HAS(error_of([] { read_case("centre-line.dxf", "dashed=dashes"); }), "does not say how long");
  const std::string by_layer = dxf_from_words(
      "0 SECTION 2 HEADER 9 $LTSCALE 40 2 0 ENDSEC 0 SECTION 2 TABLES 0 LTYPE 2 Fold 49 3 49 -1 49 1 49 -1 0 LAYER 2 "
      "bend 6 FOLD 0 ENDSEC "
      "0 SECTION 2 ENTITIES 0 LINE 8 bend 10 0 20 0 11 15 21 0 0 ENDSEC 0 EOF");
  CHECK(run_lengths(convert_text("a.dxf", by_layer, "dashed=dashes").output) == Lengths{6, 2, 3});

  const std::string oval = page_svg(
      "<ellipse cx='50' cy='40' rx='30' ry='10' fill='none' stroke='blue' stroke-dasharray='7' "
      "stroke-dashoffset='3'/>");
  const std::string dashes = convert_text("a.svg", oval, "dashed=dashes order=file").output;
  // Its perimeter is 133.65 mm.
  CHECK(run_lengths(dashes) == Lengths{4, 7, 7, 7, 7, 7, 7, 7, 7, 7});
  const ShapeDistance to_oval({ellipse_shape({50, 40}, {30, 10})});
  for (const Motion& cut : cuts_in(dashes)) CHECK(to_oval(cut.at(0.4).xy()) <= 0.01);
  const Workspace folder;
  folder.write("a.svg", oval);
  CHECK(runs_in(convert(folder.write("a.toml",
                                     "[job]\ndashed='skip'\n[[import]]\nfile='a.svg'\n[color.blue]\ndashed='dashes'"))
                    .output)
            .size() == 10);
}

TEST_CASE("A stroke is stretched with its shape, unless it says not", "[read]") {
  const std::string line = "<path d='M5 10H35' fill='none' stroke='red' ";
  CHECK(run_lengths(
            convert_text("a.svg", page_svg(line + "transform='scale(2,1)' stroke-dasharray='5'/>"), "dashed=dashes")
                .output) == std::vector<double>{10, 10, 10});
  CHECK(convert_text("a.svg", page_svg(line + "transform='scale(2)' vector-effect='non-scaling-stroke'/>"))
            .warnings.empty());
  CHECK_HAS(convert_text("a.svg", page_svg(line + "/><style>circle[r]{stroke:red}</style><circle r='1' fill='none'/>"))
                .warnings,
            "too complex");
}

TEST_CASE("A polyline that stands for a curve becomes arcs, and a polygon keeps its corners", "[read]") {
  const Result dense = read_case("dense-polyline.svg");
  CHECK(report_of(dense)["blocks"] < 50);
  CHECK(kinks(cuts_in(dense.output)) == 0);
  CHECK(report_of(read_case("dense-polyline.svg", "corner_angle=20"))["blocks"] <= 36);
  CHECK(report_of(read_case("dense-polyline.svg", "corner_angle=0.1"))["blocks"] > 200);
  for (const auto& [sides, radius] :
       std::vector<std::pair<int, double>>{{6, 20}, {6, 0.2}, {8, 5}, {36, 20}, {120, 20}, {24, 1}}) {
    std::string points;
    std::vector<Shape> facets;
    for (int i = 0; i < sides; ++i) {
      const auto corner = [&, count = sides, size = radius](int k) {
        return Vec2{40, 40} + size * direction(2 * pi * k / count);
      };
      points += fmt::format("{},{} ", corner(i).x, corner(i).y);
      facets.push_back(line_shape(corner(i), corner(i + 1)));
    }
    CAPTURE(sides, radius);
    const std::vector<Motion> cuts =
        cuts_in(convert_text("a.svg", page_svg("<polygon points='" + points + "'/>")).output);
    const bool is_a_circle = radius * (1 - std::cos(pi / sides)) < 0.01;
    CHECK((is_a_circle ? cuts.size() <= 4 : static_cast<int>(cuts.size()) == sides));
    CHECK(deviation(cuts, facets, 20) <= 0.01);
  }
}

TEST_CASE("An inch job is summarised in inches, and reported in mm", "[read]") {
  const Result result =
      convert_text("a.toml", "[job]\nunits='inch'\nfeed=40\ndepth=0.25\n" + rectangle({0, 0}, {3, 2}));
  CHECK_HAS(result.summary, "3 × 2 in, from (0, 0) to (3, 2)");
  CHECK_HAS(result.summary, "0.25 in deep, 1 pass at 40 in/min");
  CHECK(width_of(result) == 76.2);
  CHECK_HAS(check_text(result.output, {}).summary, "X 0 to 3, Y 0 to 2");
}

}  // namespace arcpost::test
