#pragma once

#include "cam/lower/lower.hpp"
#include "cam/plan/plan.hpp"
#include "support/workspace.hpp"

namespace arcpost::test {

/// From `key=value key=value`.
inline Settings settings_from(const std::string& text) {
  Settings settings;
  for (const auto& [key, value] : with(text).settings) settings.set(key, value);
  return settings;
}

/// A square round the origin, anticlockwise.
inline Path square_path(double half, const std::string& settings = {}) {
  Path path{.closed = true, .settings = std::make_shared<const Settings>(settings_from(settings))};
  const std::vector<Vec2> corners{{-half, -half}, {half, -half}, {half, half}, {-half, half}};
  for (std::size_t i = 0; i < corners.size(); ++i) append_line(path.pieces, corners[i], corners[(i + 1) % 4]);
  return path;
}

inline Job job_of(Design design, const std::string& flags = {}) {
  return lower_job(std::move(design), Profile{}, settings_from(flags), Limits{});
}

inline Plan plan_of(Job job) { return plan_job(job, FitContext{}, job.design.notes); }

}  // namespace arcpost::test
