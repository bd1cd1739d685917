#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/geometry/vec3.hpp"
#include "interpret/totals.hpp"
#include "post/words.hpp"

namespace arcpost {

/// Straight feed moves that follow each other in one state, and so may be replaced as a whole.
struct MoveRun {
  /// Its lines in the batch's text.
  std::size_t begin = 0;
  std::size_t end = 0;
  /// The start and the end of each move, in the program's units.
  std::vector<Vec3> points{};
  /// Where a run was split only for its length, both halves take this heading, so that they meet smoothly.
  std::optional<Vec3> start_heading{};
  std::optional<Vec3> end_heading{};

  Plane plane{};
  double mm_per_unit = 1;
  bool incremental = false;
  bool absolute_centres = false;
  /// The most that the program has given to an axis so far.
  int decimals = 0;
  Ending ending = Ending::bare;
  /// The bits of `Unstated`.
  unsigned unstated = 0;

  /// How many of its lines have these words.
  std::size_t feed_words = 0;
  std::size_t speed_words = 0;
  std::size_t line_numbers = 0;
  bool starts_modal = false;
  bool has_modal_lines = false;
  bool padded = false;

  struct Extrusion {
    double start = 0;
    double total = 0;
    bool relative = false;
    int decimals = 0;
  };
  std::optional<Extrusion> extrusion{};

  /// Whether a line between it and the next run moves, and whether the first that does has no G word of its own.
  bool followed_by_motion = false;
  bool relies_on_g1 = false;
};

/// Whole lines of a program, with the runs among them.
struct Batch {
  std::string text{};
  std::vector<MoveRun> runs{};
  int effort = 1;
  double reach = 0;
  bool is_last = false;
  /// What was scanned for it, until it is posted to the scanner's totals.
  MoveLog log{};

  // What refitting makes of it.
  std::string output{};
  std::size_t runs_changed = 0;
  /// Runs that were left alone as they would have grown in bytes.
  std::size_t runs_not_worth_it = 0;
  double deviation = 0;
  /// The bits of `Unstated` that the new moves rely on.
  unsigned assumed = 0;
  bool has_set_a_plane = false;
};

}  // namespace arcpost
