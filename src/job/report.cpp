#include "job/report.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "design/design.hpp"

namespace arcpost {
namespace {

std::string_view severity_name(Severity severity) {
  return std::array{"refused", "wrong", "not_simulated", "warning"}.at(static_cast<std::size_t>(severity));
}

}  // namespace

Json figure(double value) { return std::isfinite(value) ? Json(std::round(value * 1e6) / 1e6 + 0.0) : Json(); }

Json figures(Vec2 point) { return {figure(point.x), figure(point.y)}; }

Json extent_json(const Box& box) {
  return {{"width", figure(box.size().x)},
          {"height", figure(box.size().y)},
          {"min", figures(box.low)},
          {"max", figures(box.high)}};
}

Json problems_json(const ProblemList& problems) {
  Json list = Json::array();
  for (const Problem& problem : problems.listed()) {
    list.push_back({{"line", problem.line},
                    {"severity", severity_name(problem.severity)},
                    {"kind", key_of(problem.fault)},
                    {"code", problem.code.empty() ? Json() : Json(problem.code)},
                    {"message", problem.message},
                    {"count", problem.count},
                    {"at", problem.at ? figures(*problem.at) : Json()}});
  }
  return list;
}

std::string mm_text(double value) { return plain_number(value, value < 0.1 ? 6 : (value < 100 ? 3 : 1)) + " mm"; }

std::string extent_text(const Box& box) {
  return fmt::format("{} × {} mm, from {} to {}", plain_number(box.size().x, 3), plain_number(box.size().y, 3),
                     point_text(box.low), point_text(box.high));
}

std::string time_text(double seconds) {
  if (seconds < 59.5) return plain_number(seconds, 1) + " s";
  const double whole = std::round(seconds);
  if (whole < 3600) return fmt::format("{:.0f} min {:.0f} s", std::floor(whole / 60), std::fmod(whole, 60));
  return fmt::format("{:.0f} h {:.0f} min", std::floor(whole / 3600), std::floor(std::fmod(whole, 3600) / 60));
}

std::string problem_text(const std::string& file, const Problem& problem) {
  const std::string_view kind =
      std::array{"refused", "error", "not simulated", "warning"}.at(static_cast<std::size_t>(problem.severity));
  return fmt::format("{}: {}: {}{}{}\n", Place{file, problem.line}.text(), kind, problem.message,
                     problem.code.empty() ? "" : " (" + problem.code + ")",
                     problem.count > 1 ? fmt::format(" ({} more like it)", problem.count - 1) : "");
}

std::string row(std::string_view label, std::string_view text) {
  return fmt::format("  {:<11}{}\n", std::string(label) + ":", text);
}

void finish(Result& result, Json report, const Notes& notes) {
  Json messages = Json::array();
  const auto add = [&](const char* list, const char* label, const std::vector<Note>& of) {
    std::string rows;
    report[list] = Json::array();
    for (const Note& note : of) {
      rows += row(label, note.text);
      report[list].push_back(note.text);
      messages.push_back({{"kind", key_of(note.kind)},
                          {"text", note.text},
                          {"at", note.at ? figures(*note.at) : Json()},
                          {"setting", note.setting.empty() ? Json() : Json(note.setting)}});
    }
    return rows;
  };
  result.summary += add("assumed", "assumed", notes.assumed);
  const std::string warnings = add("warnings", "warning", notes.warnings);
  result.summary += warnings;
  result.warnings += warnings;
  report["messages"] = std::move(messages);
  result.report = report.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string summary_below_title(const Result& result) {
  const std::string figures = result.summary.substr(0, result.summary.size() - result.warnings.size());
  return figures.substr(figures.find('\n'));
}

std::string preview_of(const Scene& scene, PreviewFormat format) {
  return format == PreviewFormat::svg ? preview_svg(scene) : preview_html(scene);
}

}  // namespace arcpost
