#pragma once

#include <optional>
#include <vector>

#include "cam/job/cut_settings.hpp"
#include "cam/plan/steps/cut.hpp"
#include "engine/geometry/contour.hpp"
#include "engine/geometry/segment_set.hpp"
#include "engine/region/region.hpp"

namespace arcpost {

/// What a closed cut sets free.
enum class Encloses { unknown, part, scrap };

/// One line for the tool's centre to follow, before it has a depth.
struct Chain {
  /// Each segment's source is the path that it is cut for.
  Contour contour{};
  std::shared_ptr<const CutSettings> settings{};
  /// The design's path that the chain follows; the first, if it follows several.
  std::size_t path = 0;
  /// All the paths that the chain follows, if it has an offset.
  std::vector<std::uint32_t> walls{};
  /// From the design, into the waste; 0 if it runs on the line or within the part.
  double offset = 0;
  /// 1 if the waste lies to the left, -1 to the right, and 0 if that is unknown.
  int waste_side = 0;
  Encloses encloses = Encloses::unknown;
  /// The box and the area of the whole loop that the chain is part of. The area is 0 if there is no loop.
  Box extent{};
  double area = 0;
  bool wants_tabs = false;
  /// The chain is the `finish_pass` of its own operation.
  bool is_finishing = false;
  /// An earlier chain has been all along this one down to that height, so one pass can reach it.
  std::optional<double> roughed_to{};
  /// Down to this height, earlier operations have cleared all that the tool sweeps.
  double cleared_to = 0;
  /// The chain stops at its settings' `skin_z`, so that what it goes round stays held.
  bool leaves_skin = false;
  /// The floors that must be cleared before this chain, and the one that it clears itself.
  std::vector<std::uint32_t> awaited_floors{};
  std::optional<std::uint32_t> own_floor{};
  /// How many rounds of cuts must still follow this one's, as they rely on it. See `count_phases`.
  std::uint32_t phases_after = 0;
  bool may_move_start = false;
  bool may_reverse = false;
  /// For each segment, if there are any such: a cut that began there would free the part before its end.
  std::vector<bool> is_in_bay{};
  /// The middle of each tab.
  std::vector<Vec2> tabs{};
  /// The cuts of a pocket, a fill or a drilled hole. The contour is then only a line from their start to their end.
  std::vector<Cut> cuts{};

  [[nodiscard]] bool is_ready_made() const { return !cuts.empty(); }

  [[nodiscard]] bool has_own_finishing() const { return settings->wall().finish_pass && !is_finishing && offset > 0; }
  /// A later chain finishes this one's wall: its own operation's, or another's.
  [[nodiscard]] bool is_roughing() const { return has_own_finishing() || (offset > 0 && settings->wall().finisher); }
  /// The chain's tabs lie where those of the finishing chain do.
  [[nodiscard]] bool copies_tabs() const {
    return has_own_finishing() || (is_roughing() && settings->wall().finisher->has_tabs);
  }
  /// Where the stock starts for this chain.
  [[nodiscard]] double top() const { return std::min(settings->depths.top, cleared_to); }
  [[nodiscard]] double bottom() const {
    const double asked = settings->depths.bottom();
    return leaves_skin ? std::max(asked, settings->wall().skin_z.value_or(asked)) : asked;
  }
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

/// What one connected pocket clears, for later operations to start from.
struct Floor {
  std::shared_ptr<const CutSettings> settings{};
  /// The pocket's place in the file.
  std::size_t path = 0;
  /// Where the tool's centre goes.
  Region room{};
  /// Of all that the tool sweeps.
  Box box{};
  /// All above the floor is known to be gone. It is not if the pocket took a cutter or a depth on trust.
  bool is_open = true;
  /// The earlier floors that this one was planned on.
  std::vector<std::uint32_t> awaited{};

  [[nodiscard]] double z() const { return settings->depths.bottom(); }
  /// What the tool sweeps, taken a little wider so that no hair is left along the walls that it did cut.
  [[nodiscard]] Region swept() const {
    const double tolerance = settings->fit.tolerance;
    return room.offset(settings->radius + tolerance / 4, share::offset_snap * std::min(tolerance, settings->radius));
  }
};

/// Whether the order lets one chain or floor be cut before another. `reorders` is that of the job.
template <typename First, typename Second>
bool may_come_before(const First& first, const Second& second, bool reorders) {
  return first.settings->turn != second.settings->turn ? first.settings->turn < second.settings->turn
                                                       : reorders || first.path < second.path;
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
  /// In the order in which they are to be cut, where that matters.
  std::vector<Floor> floors{};
};

}  // namespace arcpost
