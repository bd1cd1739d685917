#pragma once

#include <sstream>

#include "support/workspace.hpp"

namespace arcpost::test {

inline Result refit_text(const std::string& program, const std::string& settings = "tolerance=0.025") {
  std::istringstream stream(program);
  std::string output;
  Result result = refit(
      stream, "program", [&](std::string_view part) { output += part; }, with(settings));
  result.output = output;
  return result;
}

/// The greatest distance in space from points on the first feed moves to the second.
inline double farthest_in_space(const std::vector<Motion>& from, const std::vector<Motion>& to) {
  std::vector<std::pair<Vec3, Vec3>> chords;
  for (const Motion& motion : to) {
    const int parts =
        motion.sweep == 0 ? 1 : 1 + static_cast<int>(40 * std::sqrt(motion.length() * std::abs(motion.sweep)));
    for (int i = 0; i < parts && !motion.rapid; ++i)
      chords.emplace_back(motion.at(static_cast<double>(i) / parts), motion.at((i + 1.0) / parts));
  }
  double worst = 0;
  for (const Motion& motion : from) {
    const int samples = motion.sweep == 0 ? 2 : 12;
    for (int i = 1; i <= samples && !motion.rapid; ++i) {
      const Vec3 point = motion.at(static_cast<double>(i) / samples);
      double least = 1e300;
      for (auto chord = chords.begin(); chord != chords.end() && least > worst; ++chord)
        least = std::min(least, squared_distance_to_chord(point, chord->first, chord->second));
      worst = std::max(worst, least);
    }
  }
  return std::sqrt(worst);
}

}  // namespace arcpost::test
