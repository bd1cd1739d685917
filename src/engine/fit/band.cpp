#include "engine/fit/band.hpp"

#include <optional>

#include "engine/curves/piece.hpp"
#include "engine/geometry/intersect.hpp"

namespace arcpost {
namespace {

/// In shifts: how far a mitre may lie from its corner. The rest of the band is for printing.
constexpr double longest_mitre = 1.5;
/// A narrower wedge than this leaves is no wider than the printed numbers' step.
constexpr double sharpest_wedge = radians(170);

class Shifter {
 public:
  Shifter(const Contour& contour, double to_left) : contour_(contour), to_left_(to_left), shift_(std::abs(to_left)) {
    // Past its centre, an arc has no point left.
    for (const FittedSegment& segment : contour)
      moved_.push_back(segment.curvature() * to_left < 1 ? std::optional(segment.reshaped(segment.moved_left(to_left)))
                                                         : std::nullopt);
    links_.resize(contour.size());
    is_settled_.resize(contour.size());
  }

  Contour run() {
    const bool closed = is_closed(contour_);
    for (std::size_t i = 0; i + (closed ? 0 : 1) < moved_.size(); ++i) {
      if (!is_settled_[i]) join(i, closed);
    }
    Contour result;
    const auto add = [&](FittedSegment segment) {
      if (!result.empty()) segment.start = result.back().end;
      if (segment.start != segment.end) result.push_back(segment);
    };
    for (std::size_t i = 0; i < moved_.size(); ++i) {
      if (moved_[i]) add(*moved_[i]);
      for (const Segment& link : links_[i]) add(contour_[i].reshaped(link));
    }
    if (closed && !result.empty()) result.back().end = result.front().start;
    return result.empty() ? contour_ : result;
  }

 private:
  void join(std::size_t i, bool closed) {
    const std::size_t next = (i + 1) % moved_.size();
    const Vec2 corner = contour_[i].end;
    const Vec2 in = contour_[i].end_direction();
    const Vec2 out = contour_[next].start_direction();
    const double inward = turn_between(in, out) * (to_left_ > 0 ? 1 : -1);
    const Vec2 mitre = corner + to_left_ / std::cos(inward / 2) * left_of(unit(in + out));
    constexpr double smooth = 0.02;  // radians: the ends then differ by under the printed numbers' step
    if (moved_[i] && moved_[next] &&
        (std::abs(inward) < smooth || (inward < 0 && distance(mitre, corner) <= longest_mitre * shift_ &&
                                       can_stretch(*moved_[i]) && can_stretch(*moved_[next])))) {
      moved_[i] = stretched(*moved_[i], mitre);
      moved_[next] = stretched_back(*moved_[next], mitre);
      return;
    }
    const Vec2 from = corner + to_left_ * left_of(in);
    const Vec2 to = corner + to_left_ * left_of(out);
    if (inward > 0 || !moved_[i] || !moved_[next]) {
      if (const std::optional<Vec2> crossing = trim(i, closed)) {
        const Vec2 tip = corner + longest_mitre * shift_ * unit(*crossing - corner);
        if (distance(*crossing, corner) > (longest_mitre + 0.2) * shift_ && inward < sharpest_wedge)
          links_[i] = {{*crossing, tip}, {tip, *crossing}};
        return;
      }
    }
    if (moved_[i] && moved_[next]) links_[i] = {{from, to, inward < 0 ? std::tan(turn_between(in, out) / 4) : 0}};
  }

  /// A mitre lies on its tangent, which must be as good as its circle there.
  [[nodiscard]] bool can_stretch(const Segment& segment) const { return std::abs(segment.curvature()) * shift_ < 0.01; }

  static FittedSegment stretched(const FittedSegment& segment, Vec2 end) {
    return segment.reshaped({segment.start, end, segment.part(0, segment.fraction_at(end)).bulge});
  }

  static FittedSegment stretched_back(const FittedSegment& segment, Vec2 start) {
    return segment.reshaped(stretched(segment.reshaped(segment.reversed()), start).reversed());
  }

  /// Cuts back to where the two sides of the corner after this segment cross.
  std::optional<Vec2> trim(std::size_t i, bool closed) {
    constexpr std::size_t farthest = 12;  // segments that the two sides may lose together
    const std::size_t count = moved_.size();
    std::vector<Vec2> points;
    for (std::size_t lost = 0; lost <= farthest && lost + 2 <= count; ++lost) {
      for (std::size_t back = 0; back <= lost; ++back) {
        const std::size_t first = (i + count - back) % count;
        const std::size_t last = (i + 1 + lost - back) % count;
        if (!moved_[first] || !moved_[last] || (!closed && (first > i || last <= i))) continue;
        intersect(*moved_[first], *moved_[last], same_point, points);
        if (points.empty()) continue;
        const Vec2 crossing =
            std::ranges::min(points, {}, [&](Vec2 point) { return distance(point, contour_[i].end); });
        moved_[first] = stretched(*moved_[first], crossing);
        moved_[last] = stretched_back(*moved_[last], crossing);
        for (std::size_t k = first; k != last; k = (k + 1) % count) {
          links_[k].clear();
          if (k != first) moved_[k].reset();
          is_settled_[k] = true;
        }
        return crossing;
      }
    }
    return std::nullopt;
  }

  const Contour& contour_;
  double to_left_;
  double shift_;
  /// Nothing for one that is lost.
  std::vector<std::optional<FittedSegment>> moved_;
  /// What comes after each.
  std::vector<std::vector<Segment>> links_;
  /// Joints that a trim has passed over.
  std::vector<bool> is_settled_;
};

}  // namespace

Contour moved_aside(const Contour& contour, double to_left) { return Shifter(contour, to_left).run(); }

}  // namespace arcpost
