#include <clocale>
#include <locale>

#include "support/workspace.hpp"

namespace arcpost::test {

TEST_CASE("The report gives what the summary does", "[job]") {
  const Result result = convert_text("a.toml", one_path("{type='line', to=[30,0]}, {type='arc', radius=10, angle=90}"));
  const nlohmann::json report = report_of(result);
  CHECK(report["size"]["width"] == 40);
  CHECK(report["arcs"] == 1);
  CHECK(report["lines"] == 1);
  CHECK(report["tolerance"] == 0.01);
  CHECK(report["shortest_block"].get<double>() == Approx(5 * pi));
  CHECK(report["blocks_as_lines"] ==
        report_of(convert_text("a.toml", one_path("{type='line', to=[30,0]}, {type='arc', radius=10, angle=90}"),
                               "arcs=off"))["lines"]);
  CHECK(report["assumed"].size() == 7);
  for (const nlohmann::json& note : report["assumed"]) CHECK_HAS(result.summary, note.get<std::string>());
}

TEST_CASE("A host program's locale changes no number", "[job]") {
  struct Commas : std::numpunct<char> {
    [[nodiscard]] char do_decimal_point() const override { return ','; }
    [[nodiscard]] char do_thousands_sep() const override { return '.'; }
    [[nodiscard]] std::string do_grouping() const override { return "\1"; }
  };
  const auto everything = [] {
    std::string text;
    for (const char* sample : {"samples/cam.toml", "samples/sign.svg", "samples/bracket.dxf"}) {
      const Result result = convert(source(sample), with("tolerance=0.05 effort=1"));
      text += result.output + result.report + check_text(result.output, {}).report +
              export_drawing(source(sample), ExportFormat::dxf, ExportAs::splines).output;
    }
    return text;
  };
  const std::string expected = everything();
  const std::locale before = std::locale::global(std::locale(std::locale::classic(), new Commas));
  const std::string found = everything();
  std::locale::global(before);
  CHECK(found == expected);
}

TEST_CASE("Progress rises to the whole", "[job]") {
  std::vector<double> shares;
  convert(source("samples/sign.svg"),
          {.settings = {{"effort", "1"}}, .jobs = 1, .progress = [&](double share) { shares.push_back(share); }});
  CHECK(std::is_sorted(shares.begin(), shares.end()));
  CHECK(shares.back() == Approx(1));
}

TEST_CASE("A message has a kind and a place", "[job]") {
  const Result result = convert_text("a.toml", one_path("{type='line', to=[30,4]}", "start=[3,4]"), "kerf=0.2");
  const nlohmann::json messages = report_of(result)["messages"];
  CHECK(messages.front()["kind"] == "assumption");
  CHECK(messages.front()["setting"] == "machine");
  CHECK(messages.back()["kind"] == "open_path");
  CHECK(messages.back()["at"].dump() == "[3.0,4.0]");
  CHECK(result.warnings == "  warning:   " + messages.back()["text"].get<std::string>() + "\n");
}

}  // namespace arcpost::test
