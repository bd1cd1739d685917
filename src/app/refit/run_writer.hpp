#pragma once

#include "app/refit/run_fit.hpp"
#include "app/refit/spelling.hpp"

namespace arcpost {

/// Spells one refitted run in the manner of the lines that it replaces.
class RunWriter {
 public:
  RunWriter(const MoveRun& run, std::string_view original, const Profile& profile, int decimals);

  void write(const std::vector<RefittedMove>& moves, std::string& out) const;

  /// A move of no length, as some controllers refuse a G1 with no axis.
  [[nodiscard]] std::string back_to_g1(const Plane& plane) const;

 private:
  [[nodiscard]] int extrusion_decimals() const { return std::max(5, run_.extrusion->decimals); }
  [[nodiscard]] std::vector<double> share_extrusion(const std::vector<RefittedMove>& moves) const;
  /// The first so many words of this letter in the original, as they are written.
  [[nodiscard]] std::vector<std::string> words(char letter, std::size_t count) const;
  void write_plane(const Plane& plane, std::string& out) const;

  const MoveRun& run_;
  const Profile& profile_;
  WordFormat words_;
  std::string_view original_;
  /// The first line of the original, and the code of its longest among the first few.
  LineParts first_;
  std::string_view model_;
  /// With any blank lines.
  std::string between_lines_;
  /// The bare semicolon with which some programs end every block.
  std::string_view block_end_;
  std::string_view last_ending_;
};

}  // namespace arcpost
