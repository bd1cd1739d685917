#pragma once

#include <optional>
#include <vector>

#include "cam/job/cut_settings.hpp"
#include "cam/plan/steps/cut.hpp"
#include "engine/geometry/contour.hpp"
#include "engine/geometry/segment_set.hpp"

namespace arcpost {

/// What a closed cut sets free.
enum class Encloses { unknown, part, scrap };

/// One line for the tool's centre to follow, before it has a depth.
struct Chain {
  /// Each segment's source is the path that it is cut for.
  Contour contour{};
  std::shared_ptr<const CutSettings> settings{};
  /// Of the design; the first, if it follows several.
  std::size_t path = 0;
  /// All of those, if it has an offset.
  std::vector<std::uint32_t> walls{};
  /// From the design, into the waste; 0 if it runs on the line or within the part.
  double offset = 0;
  /// 1 if the waste lies to the left, -1 to the right, and 0 if that is unknown.
  int waste_side = 0;
  Encloses encloses = Encloses::unknown;
  /// Of the loop that it is, or is a stretch of. The area is 0 if there is none.
  Box extent{};
  double area = 0;
  bool wants_tabs = false;
  /// It takes off the stock that an earlier chain left.
  bool is_finishing = false;
  /// That earlier chain has been all along it, so it can be cut at full depth.
  bool is_roughed = false;
  bool may_move_start = false;
  bool may_reverse = false;
  /// For each segment, if there are any such: a cut that began there would free the part before its end.
  std::vector<bool> is_in_bay{};
  /// The middle of each.
  std::vector<Vec2> tabs{};
  /// Of a pocket, a fill or a drilled hole. Its contour is then only a line from their start to their end.
  std::vector<Cut> cuts{};

  [[nodiscard]] bool is_ready_made() const { return !cuts.empty(); }

  [[nodiscard]] bool is_roughing() const { return settings->wall().finish_pass && !is_finishing && offset > 0; }
  /// How far a finishing chain may be from its roughing chain: in an inner corner, farther than the stock.
  [[nodiscard]] double roughing_reach() const { return 2 * settings->wall().stock + settings->radius / 4; }
  /// The tool's centre lifts a radius before a tab, and comes down a radius after it.
  [[nodiscard]] double half_tab_span() const { return settings->tabs().width / 2 + settings->radius; }

  [[nodiscard]] bool is_compensated() const {
    return offset > 0 && settings->wall().compensation != Compensation::computer;
  }

  [[nodiscard]] bool is_small_hole() const {
    const Vec2 size = extent.size() + Vec2{2 * offset, 2 * offset};
    const double largest = settings->torch.small_holes.largest;
    return encloses == Encloses::scrap && largest > 0 && std::max(size.x, size.y) <= largest + settings->fit.tolerance;
  }

  void measure(const Contour& loop) {
    extent = bounds(loop);
    area = is_closed(loop) ? std::abs(signed_area(loop)) : 0;
  }

  [[nodiscard]] bool may_start_in(std::size_t segment) const { return is_in_bay.empty() || !is_in_bay[segment]; }

  void start_at(std::size_t segment, double fraction = 0) {
    arcpost::start_at(contour, segment, fraction);
    if (is_in_bay.empty()) return;
    std::rotate(is_in_bay.begin(), is_in_bay.begin() + static_cast<std::ptrdiff_t>(segment), is_in_bay.end());
    is_in_bay.resize(contour.size(), is_in_bay.front());
  }

  void turn_round() {
    reverse(contour);
    std::reverse(is_in_bay.begin(), is_in_bay.end());
    waste_side = -waste_side;
  }
};

/// A chain for cuts that are made already, and free nothing. There must be some.
inline Chain ready_made(std::vector<Cut> cuts, std::shared_ptr<const CutSettings> settings, std::size_t path,
                        const Box& extent) {
  const Cut& last = cuts.back();
  const Segment way{cuts.front().start, last.moves.empty() ? last.start : last.moves.back().to.xy()};
  return {.contour = {{way}}, .settings = std::move(settings), .path = path, .extent = extent, .cuts = std::move(cuts)};
}

/// One with no moves yet.
inline Cut empty_cut(const std::string& label, Vec2 start, const CutSettings& settings) {
  Cut cut{label, start, settings.setup(), settings.operation};
  cut.setup.compensation = Compensation::computer;
  return cut;
}

struct Chains {
  /// In the file's order.
  std::vector<Chain> all{};
  /// What leads must stay clear of, if they or `control` are wanted: the contours with an offset, and the closed ones
  /// without.
  std::optional<SegmentSet> walls{};
  std::optional<SegmentSet> lines{};
  /// Walls that the tool cannot reach at all.
  std::vector<Segment> skipped{};
};

}  // namespace arcpost
