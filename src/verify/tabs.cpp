#include <map>

#include "verify/holding.hpp"

namespace arcpost {
namespace {

/// In mm: a tab's end may be moved this far onto a joint, to save a tiny block.
constexpr double end_play = 0.025;
/// Of a loop's length: tabs that would take more leave it hardly cut out, and are not expected.
constexpr double most_held = 0.75;

/// Walks where the tool's centre should go round one loop, and finds the gaps in the cuts that reach its bottom.
class TabGauge {
 public:
  TabGauge(const Contour& loop, const Requirement& requirement, const Cuts& cuts)
      : loop_(loop), requirement_(requirement), cuts_(cuts), near_(2 * requirement.tolerance) {
    for (const Segment& edge : loop) ends_.push_back((ends_.empty() ? 0 : ends_.back()) + edge.length());
  }

  [[nodiscard]] std::optional<WeakTabs> measure() const {
    const double length = ends_.back();
    // A little under, as the loop that was cut is not quite as long as this one.
    constexpr double margin = 0.99;
    const double wanted = requirement_.tabs.count > 0
                              ? requirement_.tabs.count
                              : std::max(1.0, std::round(margin * length / requirement_.tabs.spacing));
    WeakTabs found{loop_.front().start,
                   static_cast<std::size_t>(std::min(wanted, margin * most_held * length / requirement_.tab_span())),
                   0,
                   {},
                   0,
                   &requirement_};
    const std::vector<Range> gaps = find_gaps();
    for (const Range& gap : gaps) {
      const Vec2 middle = point_at((gap.from + gap.to) / 2);
      const double span = gap.to - gap.from + 2 * near_;
      // The tab must be whole from the part across the slot, where a neighbour's may run too.
      const Vec2 across = requirement_.radius * left_of(unit(point_at((gap.from + gap.to) / 2 + near_) - middle));
      const double top = std::min(top_at(middle), top_at(middle + across));
      const double spans = (span + 2 * (end_play + near_)) / (margin * requirement_.tab_span());
      if (spans >= 1 && (has_height() ? top >= requirement_.tabs.top - requirement_.tolerance : top == infinity)) {
        found.whole += static_cast<std::size_t>(spans);
      } else if (span > 2 * requirement_.radius && !found.width) {
        found = {middle,
                 found.asked,
                 found.whole,
                 spans >= 1 && !has_height() ? 0 : span - 2 * requirement_.radius,
                 std::max(top, requirement_.bottom),
                 &requirement_};
      }
    }
    return found.whole < found.asked ? std::optional(found) : std::nullopt;
  }

 private:
  [[nodiscard]] bool has_height() const { return cuts_.has_depth && requirement_.bottom < 0; }

  [[nodiscard]] Vec2 point_at(double along) const {
    along = std::fmod(along, ends_.back());
    const auto i = static_cast<std::size_t>(std::upper_bound(ends_.begin(), ends_.end() - 1, along) - ends_.begin());
    return loop_[i].point_at(std::clamp(1 - (ends_[i] - along) / loop_[i].length(), 0.0, 1.0));
  }

  /// Infinite if nothing is cut there.
  [[nodiscard]] double lowest_cut_at(Vec2 point) const {
    double lowest = infinity;
    cuts_.index.each_near({point, point}, near_, [&](std::uint32_t number) {
      const Engagement& engagement = cuts_.engagements[number];
      if (engagement.segment.distance_to(point) > near_) return;
      const bool is_upright = engagement.segment.start == engagement.segment.end;
      lowest =
          std::min(lowest, is_upright ? std::min(engagement.from_z, engagement.to_z)
                                      : engagement.z_at(std::clamp(engagement.segment.fraction_at(point), 0.0, 1.0)));
    });
    return lowest;
  }

  /// Of the stock that the whole width of each tool leaves there.
  [[nodiscard]] double top_at(Vec2 point) const {
    double top = infinity;
    cuts_.index.each_near({point, point}, 2 * requirement_.radius + near_, [&](std::uint32_t number) {
      const Engagement& engagement = cuts_.engagements[number];
      const Requirement& tool = cuts_.requirement_of(engagement);
      const double reach = std::max(cuts_.radius_of(engagement) - near_, 0.0);
      const double away = engagement.segment.distance_to(point);
      if (away > reach || (!has_height() && !cuts_.passes[engagement.pass].is_beside && !tool.has_tabs())) return;
      const double length = engagement.segment.length();
      const double foot = engagement.segment.fraction_at(point);
      const double spread = length > 0 ? std::sqrt(reach * reach - away * away) / length : 1;
      for (const double fraction : {foot - spread, foot + spread})
        top = std::min(top, engagement.z_at(std::clamp(fraction, 0.0, 1.0)));
    });
    return top;
  }

  [[nodiscard]] bool is_cut(double along) const {
    const double lowest = lowest_cut_at(point_at(along));
    return has_height() ? lowest <= requirement_.bottom + requirement_.tolerance : lowest < infinity;
  }

  /// Where it changes, between two places that differ.
  [[nodiscard]] double change_between(double from, double to) const {
    const bool at_first = is_cut(from);
    while (to - from > requirement_.tolerance / 4) (is_cut((from + to) / 2) == at_first ? from : to) = (from + to) / 2;
    return (from + to) / 2;
  }

  /// A gap across the loop's start ends past its length.
  [[nodiscard]] std::vector<Range> find_gaps() const {
    const double length = ends_.back();
    constexpr double most_steps = 1e6;
    const auto steps = static_cast<int>(std::min(most_steps, std::ceil(8 * length / requirement_.tab_span())));
    const auto place = [&](int step) { return length * step / steps; };
    int first = 0;
    while (first < steps && !is_cut(place(first))) ++first;
    if (first == steps) return {{0, length}};
    std::vector<Range> gaps;
    bool was_cut = true;
    for (int step = first + 1; step <= first + steps; ++step) {
      if (is_cut(place(step)) == was_cut) continue;
      const double change = change_between(place(step - 1), place(step));
      (was_cut ? gaps.emplace_back(Range{change, change}) : gaps.back()).to = change;
      was_cut = !was_cut;
    }
    return gaps;
  }

  const Contour& loop_;
  const Requirement& requirement_;
  const Cuts& cuts_;
  double near_;  // a cut so near the loop runs along it
  std::vector<double> ends_;
};

}  // namespace

std::vector<WeakTabs> find_weak_tabs(const Cuts& cuts) {
  const Target& target = cuts.target;
  std::vector<WeakTabs> weak;
  const auto measure = [&](const Contour& loop, const Requirement& requirement) {
    if (const std::optional<WeakTabs> found = TabGauge(loop, requirement, cuts).measure()) weak.push_back(*found);
  };
  for (const Contour& line : target.tabbed_lines) measure(line, target.requirements[line.front().source]);
  for (const Waste& waste : target.parts.wastes) {
    Region room{.is_unbounded = waste.is_unbounded};
    std::map<double, double> tolerances;                       // by the distance of a cut with tabs
    std::map<std::uint32_t, const Requirement*> requirements;  // by source
    for (const std::vector<Wall>& loop : waste.loops) {
      room.loops.push_back(edges_of(loop));
      for (const Wall& wall : loop) {
        if (wall.cut_for.empty() || !last_cut(wall, target).has_tabs()) continue;
        const Requirement* requirement = requirements[wall.path] = &last_cut(wall, target);
        tolerances.try_emplace(requirement->distance, requirement->tolerance);
      }
    }
    for (const auto& [distance, tolerance] : tolerances) {
      for (const Contour& loop : room.shrunk(distance, share::offset_snap * std::min(tolerance, distance)).loops) {
        const auto requirement = requirements.find(loop.front().source);
        if (requirement != requirements.end() && requirement->second->distance == distance &&
            (signed_area(loop) < 0 || requirement->second->tabs.hold_slugs))
          measure(loop, *requirement->second);
      }
    }
  }
  return weak;
}

}  // namespace arcpost
