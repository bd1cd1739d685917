#pragma once

#include <optional>

#include "verify/compare.hpp"
#include "verify/references.hpp"

namespace arcpost {

enum class Follows : std::uint8_t { nothing, line, wall, area, hole };

/// A line or arc along which the tool is in the stock.
struct Engagement {
  Segment segment;
  double from_z;
  double to_z;
  std::uint32_t move;
  /// The number of the engagement's pass.
  std::uint32_t pass;
  Follows follows = Follows::nothing;
  /// If the engagement follows anything: which path, at which of its lines, walls or areas, and how far off.
  std::uint32_t path = 0;
  std::uint32_t reference = 0;
  double deviation = 0;
  /// The engagement goes into a corner that is to be relieved, or out of it.
  bool is_a_relief = false;
  /// The engagement follows a wall at the distance that leaves stock for a finishing pass.
  bool is_roughing = false;

  [[nodiscard]] double z_at(double fraction) const { return from_z + fraction * (to_z - from_z); }
  /// The part that is no higher than this.
  [[nodiscard]] std::optional<Segment> below(double z) const;
};

/// The engagements from going into the stock to leaving it. They have one tool.
struct Pass {
  std::uint32_t first;
  std::uint32_t last;
  Follows follows = Follows::nothing;
  /// The path that the pass mainly follows; if it follows none, the nearest.
  std::uint32_t path = 0;
  bool is_beside = false;
  /// The engagements from the first that follows anything to the last that does.
  std::uint32_t first_following = UINT32_MAX;
  std::uint32_t last_following = 0;
  /// As the program calls it; 0 if it calls none.
  int tool = 0;
  /// Of that tool, or else of the one that the path asks for.
  double radius = 0;
};

/// What a program cuts, in its order, and what each engagement of it is for.
struct Cuts {
  Cuts(const std::vector<Move>& program, const References& references);

  [[nodiscard]] double radius_of(const Engagement& engagement) const { return passes[engagement.pass].radius; }
  /// Whether the engagement has the tool that this work asks for, and keeps to its depth.
  [[nodiscard]] bool may_be_for(const Engagement& engagement, const Requirement& work) const {
    return target.suits(moves[engagement.move].tool, work) &&
           (!has_depth || std::min(engagement.from_z, engagement.to_z) >= work.bottom - work.tolerance);
  }
  /// Whether the earlier engagement leaves room for the later one's tool. A V-groove does so only for its own bit.
  [[nodiscard]] bool clears_for(const Engagement& earlier, const Engagement& later) const {
    return requirement_of(earlier).has_flat_end || requirement_of(earlier).tool == requirement_of(later).tool;
  }
  /// Of the path that the engagement's pass mainly follows.
  [[nodiscard]] const Requirement& requirement_of(const Engagement& engagement) const {
    return target.requirements[passes[engagement.pass].path];
  }

  const std::vector<Move>& moves;
  const Target& target;
  std::vector<Engagement> engagements;
  std::vector<Pass> passes;
  SegmentSet index;
  /// Of any pass's tool.
  double largest_radius = 0;
  /// The program works below Z0, so that its depths can be held to the settings'.
  bool has_depth = false;
  /// The highest that a cut may be and still go through the stock, whose thickness, unless it is given, is the deepest
  /// outline's depth.
  double through_z = infinity;
};

}  // namespace arcpost
