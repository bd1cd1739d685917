#pragma once

#include "support/workspace.hpp"

namespace arcpost::test {

/// A page of 120 × 80 mm, with Y up.
inline std::string page_svg(const std::string& body) {
  return "<svg width='120mm' height='80mm' viewBox='0 -80 120 80'><g transform='scale(1 -1)'>" + body + "</g></svg>";
}

/// A closed path of a design file.
inline std::string rectangle(Vec2 low, Vec2 high, const std::string& keys = {}) {
  return one_path(
      fmt::format("{{type='line', to=[{2},{1}]}}, {{type='line', to=[{2},{3}]}}, {{type='line', to=[{0},{3}]}}", low.x,
                  low.y, high.x, high.y),
      fmt::format("start=[{},{}]\nclosed=true\n{}", low.x, low.y, keys));
}

/// The sideways feed moves between one rapid and the next.
inline std::vector<std::vector<Motion>> runs_in(const std::string& program) {
  std::vector<std::vector<Motion>> runs(1);
  for (const Motion& motion : motions_in(program)) {
    if (motion.cuts_sideways()) runs.back().push_back(motion);
    if (motion.rapid && !runs.back().empty()) runs.emplace_back();
  }
  if (runs.back().empty()) runs.pop_back();
  return runs;
}

/// Of each of those, in the program's order, to a tenth of a millimetre.
inline std::vector<double> run_lengths(const std::string& program) {
  std::vector<double> lengths;
  for (const std::vector<Motion>& run : runs_in(program)) {
    double sum = 0;
    for (const Motion& motion : run) sum += motion.length();
    lengths.push_back(std::round(10 * sum) / 10);
  }
  return lengths;
}

/// A design on the disk, with its settings, to convert and to check programs against.
class Trial {
 public:
  Trial(const std::string& name, const std::string& design, const std::string& settings) : options_(with(settings)) {
    options_.against = folder_.write(name, design);
  }

  [[nodiscard]] Result converted(const std::string& more = {}) const {
    return convert(options_.against, options_with(more));
  }
  [[nodiscard]] Result checked(const std::string& program, const std::string& more = {}) const {
    return check_text(program, options_with(more));
  }

 private:
  [[nodiscard]] Options options_with(const std::string& more) const {
    Options options = options_;
    for (const auto& setting : with(more).settings) options.settings.push_back(setting);
    return options;
  }

  Workspace folder_;
  Options options_;
};

}  // namespace arcpost::test
