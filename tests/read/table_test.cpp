#include "app/read/table/points.hpp"
#include "support/drawings.hpp"

namespace arcpost::test {
namespace {

/// NACA 0012 by its formula, from the nose to the tail, whose edge is 0.25% of the chord thick.
std::vector<Vec2> upper_side() {
  std::vector<Vec2> points;
  for (int i = 0; i <= 30; ++i) {
    const double x = (1 - std::cos(pi * i / 30)) / 2;
    points.push_back({x, 0.6 * (0.2969 * std::sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - x * 0.1015))))});
  }
  return points;
}

std::string rows_text(const std::vector<Vec2>& points, double side) {
  std::string text;
  for (const Vec2 point : points) text += fmt::format(" {:.6f} {:9.6f}\n", point.x, side * point.y);
  return text;
}

}  // namespace

TEST_CASE("A table gives the same points in every usual form", "[read]") {
  const std::string text = GENERATE(
      as<std::string>(), "Cam 7, revision 2\nNo,Pos X,Pos Y\n1,10,0\n2,1200.5,20\n3,80,25\n",
      "# measured on 3 May\n# y x\n0 10\n20 1200.5\n# the last\n25 80\n", "#,x,y\n1,10,0\n2,\"1,200.5\",20\n3,80,25\n",
      "#x;y\n10;0\n1.200,5;20\n80;25\n", "1\t10\t0\n2\t1 200,5\t20\n3\t80\t25\n", "10,0 0,0\n1200,5 20,0\n80,0 25,0\n",
      "P1,10,0,0\nP2,1200.5,20,0\nP3,80,25,0\n", "n,x,y,z\n,cm,mm,mm\n1,1,0,5\n2,120.05,20,5\n3,8,25,5\n",
      "Units: m\nx error,X,Y\n0.1,0.01,0\n0.2,1.2005,0.02\n0.1,0.08,0.025\n", "X [cm]  Y [cm]\n1 0\n120.05 2\n8 2.5\n",
      "Cam (cm)\nx,y\n1,0\n120.05,2\n8,2.5\n", "# All dimensions in cm\n1,0\n120.05,2\n8,2.5\n",
      "x,y,unit\n1,0,cm\n120.05,2,cm\n8,2.5,cm\n", "2 inch cam\nPoint,Northing,Easting\n1,0,10\n2,20,1200.5\n3,25,80\n",
      "Batch,2024,3\nPosY,PosX\n0,10\n20,1200.5\n25,80\n");
  CAPTURE(text);
  const PointTable table = parse_point_table(text, "p.csv");
  const std::vector<Vec2> expected{{10, 0}, {1200.5, 20}, {80, 25}};
  REQUIRE(table.points.size() == 3);
  for (std::size_t i = 0; i < 3; ++i) CHECK(distance(table.points[i], expected[i]) < 1e-9);
  CHECK(table.notes.warnings.empty());
}

TEST_CASE("An ambiguous table is an error that names the columns", "[read]") {
  for (const auto& row :
       std::vector<std::pair<std::string, std::string>>{{"a,b,c\n5,1,2\n9,3,7\n4,4,4\n", "`a`, `b`, `c`"},
                                                        {"10,5,8,25\n11,5,9,75\n", "columns 1, 2, 3, 4"},
                                                        {"x upper,y,x lower\n1,2,3\n4,5,6\n", "`x upper`, `x lower`"},
                                                        {"angle,r\n0,5\n1,6\n2,7\n", "degrees or radians"},
                                                        {"angle,lift\n0,5\n90,6\n", "`angle`, `lift`"},
                                                        {"x,y\n0,5\n1,200,20\n", "p.csv:3: this row has 3 values"},
                                                        {"x\ty\n5\t7\n1,234\t20\n", "`1,234` may be"},
                                                        {"No,X\n1,5\n2,9\n3,4\n", "counts the rows"},
                                                        {"angle (grad),r\n0,5\n100,6\n", "degrees or gons"},
                                                        {"1,oops\n2,3\n4,5\n", "p.csv:1:"},
                                                        {"x,y\n1,2\n3,\n", "p.csv:3:"}})
    CHECK_HAS(error_of([&] { parse_point_table(row.first, "p.csv"); }), row.second);
}

TEST_CASE("What a table holds besides its points is left out with a warning", "[read]") {
  const PointTable summed = parse_point_table("No,x,y\n1,10,0\n2,40,20\nTotal,50,20\nMean,25,10\n", "p.csv");
  CHECK(summed.points == std::vector<Vec2>{{10, 0}, {40, 20}});
  CHECK(summed.notes.warnings.size() == 2);
  const PointTable raised = parse_point_table("x,y,z\n10,0,1\n40,20,2\n", "p.csv");
  REQUIRE(raised.notes.warnings.size() == 1);
  CHECK_HAS(raised.notes.warnings.front().text, "`z` changes");
}

TEST_CASE("Angles may cross zero, run clockwise, or be in gons", "[read]") {
  CHECK_FALSE(parse_point_table("angle,r\n330,5\n345,5\n0,5\n15,5\n30,5\n", "p.csv").comes_round);
  CHECK(parse_point_table("angle,r\n180,5\n270,5\n0,5\n90,5\n", "p.csv").comes_round);
  CHECK(distance(parse_point_table("Angle (deg CW),r\n0,5\n90,5\n", "p.csv").points.back(), {0, -5}) < 1e-9);
  CHECK(distance(parse_point_table("Angle (gon),r\n0,5\n100,5\n", "p.csv").points.back(), {0, 5}) < 1e-9);
}

TEST_CASE("An aerofoil's name and bounds are not points", "[read]") {
  const std::string points = "1 0\n0.5 0.06\n0.1 0.04\n0 0\n0.1 -0.04\n0.5 -0.06\n1 0\n";
  for (const std::string heading : {"63 412\n", "NACA 0012\n-2.0 3.0 -2.5 3.5\n"})
    CHECK(parse_point_table(heading + points, "w.dat").points == parse_point_table(points, "w.dat").points);
}

TEST_CASE("A table is a design by itself", "[read]") {
  std::string polar = "Angle (°);Radius (in)\n";
  for (int angle = 0; angle < 360; angle += 30) polar += fmt::format("{};2\n", angle);
  const Trial trial("cam.csv", polar, "");
  CHECK(deviation(cuts_in(trial.converted().output), {ellipse_shape({}, {50.8, 50.8})}) < 0.01);
  CHECK(trial.checked(trial.converted().output).passed);
  CHECK(run_lengths(trial.converted("kerf=2").output) == std::vector<double>{325.5});
  CHECK(report_of(convert(source("tests/read/cases/csv-index.csv")))["size"]["width"] == 110);
  CHECK_HAS(convert_text("a.csv", "0,0\n40,0\n40,20\n0,20\n").warnings, "turn sharply");
}

TEST_CASE("An aerofoil reads the same in both layouts, and keeps its trailing edge", "[read]") {
  const std::vector<Vec2> upper = upper_side();
  const std::string selig =
      "NACA 0012\n" + rows_text({upper.rbegin(), upper.rend()}, 1) + rows_text({upper.begin() + 1, upper.end()}, -1);
  const std::string lednicer = "NACA 0012 AIRFOIL\n 31.  31.\n\n" + rows_text(upper, 1) + "\n" + rows_text(upper, -1);
  const Trial trial("wing.dat", selig, "width=200");
  const Result result = trial.converted();
  CHECK(result.output == convert_text("wing.dat", lednicer, "width=200").output);
  CHECK(result.warnings.empty());
  CHECK(trial.checked(result.output).passed);
  CHECK(report_of(result)["size"]["height"].get<double>() == Approx(24).margin(0.02));
  const std::vector<Motion> cuts = cuts_in(result.output);
  CHECK(cuts.front().from.xy() == cuts.back().to.xy());
  for (const Vec2 point : upper) CHECK(distance_to_cuts(cuts, 200 * point) < 0.011);
  CHECK(kinks(cuts) >= 1);
  CHECK_HAS(convert_text("wing.dat", selig).warnings, "--width");
  const Workspace folder;
  folder.write("wing.dat", lednicer);
  CHECK(report_of(convert(folder.write("a.toml", one_path("{type='clothoid-spline', through='wing.dat', closed=true}")),
                          with("scale=200")))["size"]["width"]
            .get<double>() == Approx(200).margin(0.001));
}

}  // namespace arcpost::test
