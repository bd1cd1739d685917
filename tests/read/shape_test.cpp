#include "support/workspace.hpp"

namespace arcpost::test {
namespace {

const std::string two_circles = R"(
[[path]]
layer = "left"
depth = 1
segment = [{ type = "circle", centre = [0, 0], radius = 10 }]
[[path]]
layer = "right"
depth = 1
segment = [{ type = "circle", centre = [20, 0], radius = 10 }]
)";

std::string circles_with(const std::string& more, const std::string& settings = "") {
  return convert_text("a.toml", two_circles + more, settings).output;
}

}  // namespace

TEST_CASE("A shape is chosen by points of the design as drawn, and wins over its path's settings", "[read]") {
  const std::string by_shape = "[[shape]]\nthrough = [[10, 0], [30, 0.04]]\ndepth = 2\n[layer.right]\ndepth = 3\n";
  std::string by_hand = two_circles;
  by_hand.replace(by_hand.rfind("depth = 1"), 9, "depth = 2");
  for (const char* settings : {"", "scale=2 rotate=30 origin=centre"})
    CHECK(circles_with(by_shape, settings) == convert_text("a.toml", by_hand, settings).output);
  // Both circles pass through the first point.
  CHECK(circles_with("[[shape]]\nthrough = [[10, 0]]\ndepth = 2") == circles_with("", "depth=2"));
  CHECK_HAS(error_of([] { circles_with("[[shape]]\nthrough = [[30.1, 0]]"); }),
            "a.toml:11:11: no shape passes through (30.1, 0)");
  CHECK_HAS(error_of([] { circles_with("[[shape]]\nthrough = []"); }), "`through` is empty");
}

TEST_CASE("What is skipped is not cut, and moves nothing", "[read]") {
  const Result result = convert_text("a.toml", two_circles + "[layer.left]\nskip = true", "origin=lower-left");
  CHECK(report_of(result)["paths"] == 1);
  CHECK(report_of(result)["size"]["min"][0] == 20);
  const std::string both = "[layer.left]\nskip = true\n[layer.right]\nskip = true\n";
  CHECK_HAS(error_of([&] { circles_with(both); }), "every path is skipped");
  CHECK(circles_with(both + "[[shape]]\nthrough = [[30, 0]]\nskip = false", "origin=lower-left") == result.output);
}

}  // namespace arcpost::test
