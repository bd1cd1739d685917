#include "support/drawings.hpp"

namespace arcpost::test {
namespace {

/// In degrees, from the printed numbers.
double sharpest_joint(const std::vector<Motion>& cuts) {
  double sharpest = 0;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    const Vec2 arriving = cuts[i - 1].heading(1);
    const Vec2 leaving = cuts[i].heading(0);
    sharpest = std::max(sharpest, std::abs(std::atan2(cross(arriving, leaving), dot(arriving, leaving))));
  }
  return sharpest * 180 / pi;
}

}  // namespace

TEST_CASE("Joints that may kink save blocks, and keep the angle and the tolerance", "[fit]") {
  Random random(18);
  std::size_t smooth_blocks = 0;
  std::size_t kinked_blocks = 0;
  for (int i = 0; i < 24; ++i) {
    std::vector<Vec2> points{{0, 0}};
    std::string listed;
    for (int k = 1; k <= 5; ++k) {
      points.push_back({10.0 * k, random.between(-40, 40)});
      listed += fmt::format("[{}, {}],", points.back().x, points.back().y);
    }
    const std::string design = one_path("{type='bezier', points=[" + listed + "]}", "start=[0, 0]");
    const double angle = random.pick({1.0, 5.0, 30.0});
    CAPTURE(design, angle);
    const auto cuts_with = [&](double max_kink) {
      return cuts_in(convert_text("a.toml", design, fmt::format("effort=5 max_kink={}", max_kink)).output);
    };
    const std::vector<Motion> smooth = cuts_with(0);
    const std::vector<Motion> kinked = cuts_with(angle);
    CHECK(deviation(kinked, {bezier_shape(points)}) <= 0.01);
    CHECK(sharpest_joint(kinked) <= angle);
    CHECK(kinked.size() <= smooth.size());
    smooth_blocks += smooth.size();
    kinked_blocks += kinked.size();
  }
  CHECK(20 * kinked_blocks < 19 * smooth_blocks);
}

TEST_CASE("Kinks keep a tolerance that is coarse beside the curve's tight turns", "[fit]") {
  Random random(19);
  for (unsigned i = 0; i < cases(150); ++i) {
    std::vector<Shape> shapes;
    std::string segments;
    for (Vec2 at; shapes.size() < 3;) {
      std::vector<Vec2> points{at};
      std::string listed;
      while (points.size() < 4) {
        at = points.emplace_back(Vec2{random.between(-4, 4), random.between(-4, 4)});
        listed += fmt::format("[{}, {}],", at.x, at.y);
      }
      shapes.push_back(bezier_shape(points));
      segments += "{type='bezier', points=[" + listed + "]},";
    }
    const double tolerance = random.pick({0.025, 0.1, 0.2});
    const std::string settings = fmt::format("effort=4 max_kink={} tolerance={}", random.pick({10, 30, 45}), tolerance);
    CAPTURE(segments, settings);
    CHECK(deviation(cuts_in(convert_text("a.toml", one_path(segments, "start=[0, 0]"), settings).output), shapes) <=
          tolerance);
  }
}

TEST_CASE("Where joints may kink, an arc may run across a shallow corner", "[fit]") {
  // Two short bows that meet at 4°, and together are within the tolerance of one arc.
  const std::vector<Vec2> first{{0, 0}, {0.1, 0.012}, {0.2, 0.02}, {0.3, 0.023}};
  const std::vector<Vec2> second{{0.3, 0.023}, {0.4, 0.019}, {0.5, 0.012}, {0.6, 0}};
  const std::string design = one_path(
      "{type='bezier', points=[[0.1, 0.012], [0.2, 0.02], [0.3, 0.023]]}, {type='bezier', points=[[0.4, 0.019], [0.5, "
      "0.012], [0.6, 0]]}",
      "start=[0, 0]");
  const std::vector<Motion> kinked = cuts_in(convert_text("a.toml", design, "max_kink=30").output);
  CHECK(kinked.size() == 1);
  CHECK(cuts_in(convert_text("a.toml", design).output).size() > 1);
  CHECK(deviation(kinked, {bezier_shape(first), bezier_shape(second)}) <= 0.01);
}

}  // namespace arcpost::test
