#pragma once

#include <vector>

#include "geometry/contour.hpp"
#include "operations/settings.hpp"

namespace arcpost {

/// One line for the tool's centre to follow, before it has a depth.
struct Trace {
  Contour contour{};
  const CutSettings* settings = nullptr;
  /// Of the design; the first, if several have merged.
  std::size_t path = 0;
  /// All of those, if it has an offset.
  std::vector<std::uint32_t> walls{};
  /// From the design.
  double offset = 0;
  /// 1 if the waste lies to the left, -1 to the right, and 0 if that is unknown.
  int waste_side = 0;
  /// How many contours its path lies inside.
  int nesting = 0;
  /// It frees a part, rather than a piece of scrap.
  bool wants_tabs = false;
  /// It takes off the stock that an earlier trace left.
  bool is_finishing = false;
  /// That earlier trace has been all along it, so it can be cut at full depth.
  bool is_roughed = false;
  bool may_move_start = false;
  bool may_reverse = false;
  /// The middle of each.
  std::vector<Vec2> tabs{};

  [[nodiscard]] bool is_roughing() const { return settings->finish_pass && !is_finishing && offset > 0; }
  /// The tool's centre lifts a radius before a tab, and comes down a radius after it.
  [[nodiscard]] double half_tab_span() const { return settings->tab_width / 2 + settings->radius; }

  void turn_round() {
    reverse(contour);
    waste_side = -waste_side;
  }
};

inline std::vector<const Contour*> contours_of(const std::vector<Trace>& traces) {
  std::vector<const Contour*> contours;
  contours.reserve(traces.size());
  for (const Trace& trace : traces) contours.push_back(&trace.contour);
  return contours;
}

}  // namespace arcpost
