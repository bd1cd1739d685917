#include "support/drawings.hpp"

namespace arcpost::test {

namespace {

const std::string shop_tools =
    "[[tool]]\nnumber=3\nname='rougher'\ndiameter=10\nfeed=1200\nstep_down=2\nspindle=15000\n"
    "[[tool]]\nnumber=5\nkind='drill'\ndiameter='1/4in'\nfeed=90\n";

std::string square_with(const std::string& keys) {
  return rectangle({0, 0}, {40, 40}, "side='outside'\ndepth=4\n" + keys);
}

}  // namespace

TEST_CASE("A listed tool gives its size and its defaults, however it is asked for", "[operations]") {
  const std::string choice = GENERATE("tool_number=3", "tool_name='Rougher'", "tool_diameter=10");
  const Result result = convert_text("a.toml", "[job]\nfeed=300\n" + shop_tools + square_with(choice));
  CHECK(result.warnings.empty());
  CHECK_HAS(result.output, "T3 M6");
  CHECK_HAS(result.output, "S15000");
  const std::vector<Motion> cuts = cuts_in(result.output);
  CHECK(cuts.front().to.z == -2);
  CHECK(cuts.back().feed == 1200);
  CHECK(distance_to_cuts(cuts, {20, 0}) == Approx(5));
  CHECK(cuts_in(convert_text("a.toml", shop_tools + square_with(choice + "\nfeed=700")).output).back().feed == 700);
}

TEST_CASE("A tool file is shared between jobs, in either format", "[operations]") {
  const Workspace folder;
  const std::filesystem::path tools = folder.write("shop.toml", shop_tools);
  const std::filesystem::path table = folder.write("tool.tbl", "T3 P1 D0.3937 Z1 ;rougher\n");
  const std::string wanted = convert(folder.write("a.toml", shop_tools + square_with("tool_number=3")), {}).output;
  CHECK(convert(folder.write("a.toml", "[job]\ntools='shop.toml'\n" + square_with("tool_number=3")), {}).output ==
        wanted);
  CHECK(convert(folder.write("a.toml", "tools='shop.toml'\n" + square_with("tool_number=3")), {}).output == wanted);
  const std::filesystem::path design = folder.write("a.toml", square_with("tool_number=3"));
  const Result by_flag = convert(design, {.tools = tools});
  CHECK(by_flag.output == wanted);
  CHECK(std::ranges::count(by_flag.sources, tools) == 1);
  const Result by_table = convert(design, with("tool_units=inch tools=" + table.string()));
  CHECK(distance_to_cuts(cuts_in(by_table.output), {20, 0}) == Approx(5).margin(1e-3));
  CHECK_HAS(convert(design, with("tool_diameter=6 tools=" + tools.string())).warnings, "listed as 10 mm wide");
}

TEST_CASE("A tool that cannot be meant is refused", "[operations]") {
  const auto refusal = [](const std::string& design) { return error_of([&] { convert_text("a.toml", design); }); };
  CHECK_HAS(refusal(shop_tools + square_with("tool_number=4")), "no [[tool]] has the number 4");
  CHECK_HAS(refusal(shop_tools + square_with("tool_name='rouger'")), "did you mean `rougher`");
  CHECK_HAS(refusal(shop_tools + square_with("tool_number=5")), "is of the kind drill");
  CHECK_HAS(refusal(shop_tools + square_with("tool_number=3\ntool_diameter=6")), "listed as 10 mm wide");
  CHECK_HAS(refusal(shop_tools + square_with("")), "none is chosen");
  CHECK_HAS(refusal(shop_tools + shop_tools + square_with("")), "tool 3 stands twice");
  CHECK_HAS(refusal("[[tool]]\nnumber=1\ndiameter=-2\n" + square_with("")), "a.toml:3:");
  CHECK_HAS(refusal("tools='none.toml'\n" + square_with("")), "there is no file");
}

TEST_CASE("A tool without a number takes none of the list's", "[operations]") {
  const std::string design = "[[tool]]\nnumber=1\ndiameter=8\n[[tool]]\nnumber=2\ndiameter=6\n" +
                             square_with("tool_number=2") + rectangle({60, 0}, {90, 40}, "tool_diameter=3");
  CHECK_HAS(convert_text("a.toml", design).output, "T3 M6");
}

}  // namespace arcpost::test
