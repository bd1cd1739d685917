#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "interpret/heidenhain/values.hpp"
#include "interpret/text/block.hpp"

namespace arcpost::heidenhain {

struct Coordinate {
  double value;
  /// It was written with an I before it.
  bool is_step;
};

/// The words that may follow a path function, in the program's units. A value that is unknown is NaN.
struct PathWords {
  std::array<std::optional<Coordinate>, 3> axes;
  std::optional<Coordinate> polar_radius;
  std::optional<Coordinate> polar_angle;
  /// `R`, `LEN` and `CCA`.
  std::optional<double> radius;
  std::optional<double> length;
  std::optional<double> centre_angle;
  /// 1 for `DR+`, and -1 for `DR-`.
  int turn = 0;
  /// 1 for `RL`, -1 for `RR`, and 0 for `R0`.
  std::optional<int> side;
  std::optional<double> feed;
  std::optional<double> speed;
  bool is_rapid = false;
  bool has_the_tools_feed = false;
  std::vector<int> functions;

  [[nodiscard]] bool moves() const { return axes[0] || axes[1] || axes[2] || polar_radius || polar_angle; }
  [[nodiscard]] bool has_function(int number) const { return std::ranges::count(functions, number) > 0; }
};

/// Reads to the end of the block. What is wrong, or is not simulated, goes to `block`.
PathWords read_path_words(Scanner& scanner, Block& block);

}  // namespace arcpost::heidenhain
