#pragma once

#include "support/workspace.hpp"

namespace arcpost::test {

/// The report of `check` on a program whose lines are separated by |.
inline nlohmann::json shop_report(std::string program, const std::string& settings) {
  std::replace(program.begin(), program.end(), '|', '\n');
  return report_of(check_text(program + "\n", with(settings)));
}

/// Each problem as "line kind", leaving out what is only said to be left out of the figures.
inline std::vector<std::string> problems_in(const nlohmann::json& report) {
  std::vector<std::string> found;
  for (const nlohmann::json& problem : report["problems"]) {
    if (!contains(problem["message"], "left out of the figures"))
      found.push_back(problem["line"].dump() + " " + problem["kind"].get<std::string>());
  }
  return found;
}

/// A program, and where it ends and how far it feeds, by arithmetic.
struct Traced {
  std::string program;
  Vec3 end;
  double fed;
};

/// Each program runs between `head` and `tail`, whole and with no error.
inline void check_traces(const std::string& machine, const std::string& head, const std::string& tail,
                         const std::vector<Traced>& rows) {
  for (const Traced& row : rows) {
    const nlohmann::json report = shop_report(fmt::format("{}|{}|{}", head, row.program, tail), "machine=" + machine);
    CAPTURE(row.program, report["problems"].dump(), report["end_position"].dump());
    CHECK(report["passed"] == true);
    CHECK(report["complete"] == true);
    const nlohmann::json& end = report["end_position"];
    REQUIRE((end["x"].is_number() && end["y"].is_number() && end["z"].is_number()));
    CHECK(norm(Vec3{end["x"], end["y"], end["z"]} - row.end) < 1e-3);
    CHECK(report["cut_length"].get<double>() == Approx(row.fed).margin(2e-3));
  }
}

}  // namespace arcpost::test
