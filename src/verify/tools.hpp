#pragma once

#include "verify/cuts.hpp"

namespace arcpost {

/// A cut that is made with another tool than its path asks for.
struct WrongTool {
  std::size_t line;
  Vec2 at;
  /// As the program calls it.
  int tool;
  /// 0 if that tool's size is not known.
  double diameter;
  const Requirement* asked;
};

std::optional<WrongTool> find_wrong_tool(const Cuts& cuts);

/// A cut that needs another tool than an earlier one, which the program makes with the same.
struct Unchanged {
  std::size_t line;
  Vec2 at;
};

std::optional<Unchanged> find_unchanged_tool(const Cuts& cuts);

/// The numbers of the tools whose size was taken from the paths that they follow. 0 stands for one that is not called.
std::set<int> find_guessed_tools(const Cuts& cuts);

}  // namespace arcpost
