#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/notes/notes.hpp"

namespace arcpost {

struct PointTable {
  /// In mm if the table names its unit, and otherwise as they are written.
  std::vector<Vec2> points{};
  std::optional<double> mm_per_unit{};
  /// They run from the trailing edge round the nose and back.
  bool is_aerofoil = false;
  /// They are angles and radii that go all the way round, and stop a step short.
  bool comes_round = false;
  Notes notes{};
};

/// One point a row; docs/tables.md lists the forms. Never empty. A row that is no point, and columns or numbers that
/// cannot be told apart, are input errors.
PointTable parse_point_table(std::string bytes, const std::string& file);

}  // namespace arcpost
