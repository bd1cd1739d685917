#pragma once

#include <sstream>

#include "support/oracle.hpp"
#include "support/workspace.hpp"

namespace arcpost::test {

inline std::vector<std::string> mill_machines() {
  return {"linuxcnc", "fanuc",   "haas",    "mach3",  "sinumerik",    "heidenhain",
          "grbl",     "grblhal", "fluidnc", "marlin", "smoothieware", "reprapfirmware"};
}

inline Result post_text(const std::string& program, Options options, const std::string& from = {}) {
  options.from = from;
  std::istringstream stream(program);
  std::string output;
  Result result = post(
      stream, "part", [&](std::string_view part) { output += part; }, options);
  result.output = output;
  return result;
}

/// Of a program whose lines are separated by |.
inline Result post_lines(std::string program, const std::string& settings, const std::string& from = "linuxcnc") {
  std::replace(program.begin(), program.end(), '|', '\n');
  return post_text(program + "\n", with(settings), from);
}

inline double length_in_space(const Motion& motion) {
  return motion.sweep == 0
             ? norm(motion.to - motion.from)
             : std::hypot(motion.length(), motion.to[motion.plane.normal] - motion.from[motion.plane.normal]);
}

/// The greatest distance between the feed moves of two programs, both ways, at places spread evenly along each.
inline double gap_between_cuts(std::vector<Motion> first, std::vector<Motion> second) {
  const auto places = [](std::vector<Motion>& motions) {
    std::erase_if(motions, [](const Motion& motion) { return motion.rapid || length_in_space(motion) == 0; });
    double whole = 0;
    for (const Motion& motion : motions) whole += length_in_space(motion);
    std::vector<Vec3> points;
    double done = 0;
    for (const Motion& motion : motions) {
      // No share falls on the joint between two equal cuts.
      const auto next = [&] { return (static_cast<double>(points.size()) + 0.318) / 211 * whole; };
      while (next() < done + length_in_space(motion))
        points.push_back(motion.at((next() - done) / length_in_space(motion)));
      done += length_in_space(motion);
    }
    return points;
  };
  const std::vector<Vec3> ones = places(first);
  const std::vector<Vec3> others = places(second);
  if (ones.size() != others.size()) return 1e9;
  // Chords are shorter than their arcs, so each place is sought on the other's moves.
  double worst = 0;
  for (const auto& [points, motions] : {std::pair{&ones, &second}, {&others, &first}}) {
    for (const Vec3& point : *points) {
      double least = 1e9;
      for (const Motion& motion : *motions) {
        if (norm(point - motion.from) > length_in_space(motion) + 1) continue;
        const int chords = motion.sweep == 0
                               ? 1
                               : 1 + static_cast<int>(15 * std::sqrt(length_in_space(motion) * std::abs(motion.sweep)));
        for (int i = 0; i < chords; ++i)
          least = std::min(
              least, squared_distance_to_chord(point, motion.at(1.0 * i / chords), motion.at((i + 1.0) / chords)));
      }
      worst = std::max(worst, std::sqrt(least));
    }
  }
  return worst;
}

}  // namespace arcpost::test
