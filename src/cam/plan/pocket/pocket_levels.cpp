#include "cam/plan/pocket/pocket_levels.hpp"

#include "cam/plan/steps/measured_contour.hpp"

namespace arcpost {
namespace {

/// A ramp round a loop that is shorter than this many radii is a plunge in all but name.
constexpr double shortest_ramp = 0.5;

/// What the tool goes round on its way down; empty if it plunges.
Contour way_down(const Lap& lap, const CutSettings& settings) {
  if (lap.ramp.empty() || settings.depths.entry == Entry::plunge) return {};
  const double radius = std::min(helix_share * settings.radius, lap.room / 2 - settings.fit.tolerance);
  const double circle = 2 * pi * radius;
  const bool has_room = radius > helix_share * settings.radius / 2;
  const double ring = length(lap.ramp);
  if (!(settings.depths.entry == Entry::helix && has_room) && circle <= ring)
    return ring < shortest_ramp * settings.radius ? Contour() : lap.ramp;
  const FittedSegment& first = lap.way.front();
  const double sense = settings.wall().direction == Direction::conventional ? -1 : 1;
  const Vec2 across = first.start + 2 * radius * sense * left_of(first.start_direction());
  return {first.reshaped({first.start, across, sense}), first.reshaped({across, first.start, sense})};
}

class LevelCutter {
 public:
  LevelCutter(const CutSettings& settings, std::vector<Cut>& cuts) : settings_(settings), cuts_(cuts) {}

  void cut(const Lap& lap, const Contour& down, const std::string& label, double top, double level,
           bool is_open_above) {
    const MeasuredContour measured(down);
    const double run = down.empty() ? 0 : (top - level) / settings_.depths.ramp_slope;
    // It starts so far back that it reaches its depth where the lap begins.
    const double laps = run > 0 ? std::ceil(run / measured.length()) : 0;
    double along = run > 0 ? laps * measured.length() - run : 0;
    if (run > 0) along = std::min(along, measured.snapped(along));
    const Vec2 start = run > 0 ? measured.point_at(along) : lap.way.front().start;
    cuts_.push_back(empty_cut(label, start, settings_));
    // Down to the last level, the way is clear.
    add({start, start}, z_ = top, top < 0 && is_open_above ? settings_.speeds.feed : settings_.speeds.plunge_feed,
        MoveRole::plunge);
    const double total = laps * measured.length() - along;
    for (double left = laps; left > 0; --left, along = 0) {
      while (along < measured.length()) {
        const MeasuredContour::Stretch stretch = measured.stretch(along, measured.length());
        along = stretch.end;
        move(stretch.segment, level + (top - level) * (left * measured.length() - along) / total, MoveRole::ramp);
      }
    }
    if (z_ != level) add({start, lap.way.front().start}, z_ = level, settings_.speeds.plunge_feed, MoveRole::plunge);
    for (const FittedSegment& segment : lap.way) move(segment, level, MoveRole::cut);
  }

 private:
  void move(const FittedSegment& segment, double z, MoveRole role) {
    const Speeds& speeds = settings_.speeds;
    double feed = speeds.feed;
    // In a hollow the cutting edge runs on a wider circle than the centre. Other arcs keep the feed, as they may slot.
    const double sense = settings_.wall().direction == Direction::conventional ? -1 : 1;
    if (speeds.edge_feed) feed /= std::max(1.0, 1 + sense * segment.curvature() * settings_.radius);
    if (z < z_) feed = std::min(feed, speeds.plunge_feed * norm(Vec2{segment.length(), z_ - z}) / (z_ - z));
    if (speeds.max_centripetal > 0 && !segment.is_line())
      feed = std::min(feed, 60 * std::sqrt(speeds.max_centripetal * segment.radius()));
    add(segment, z_ = z, feed, role);
    cuts_.back().moves.back().deviation = segment.deviation;
  }

  void add(const Segment& segment, double z, double feed, MoveRole role) {
    cuts_.back().moves.push_back({{segment.end.x, segment.end.y, z}, segment.bulge, feed, 0, 0, role});
  }

  const CutSettings& settings_;
  std::vector<Cut>& cuts_;
  double z_ = 0;
};

}  // namespace

void cut_levels(const std::vector<Lap>& laps, const Layer& layer, bool is_open_above, const std::string& label,
                const CutSettings& settings, const Limits& limits, ChainCuts& result) {
  const std::vector<double>& levels = layer.levels;
  std::vector<Contour> ways_down;
  double moves = 0;
  for (const Lap& lap : laps) {
    const Contour& down = ways_down.emplace_back(lap.way.empty() ? Contour() : way_down(lap, settings));
    moves += static_cast<double>(lap.way.size() * levels.size());
    if (!down.empty())
      moves +=
          static_cast<double>(down.size()) * (layer.top - levels.back()) / (settings.depths.ramp_slope * length(down));
    if (down.empty() && !lap.ramp.empty() && settings.depths.entry != Entry::plunge)
      result.warnings.emplace_back(
          NoteKind::entry,
          "the pocket has no room to ramp at " + point_text(lap.ramp.front().start) + ", so the tool plunges",
          lap.ramp.front().start);
  }
  limits.check(Limit::blocks, moves);
  LevelCutter cutter(settings, result.cuts);
  for (std::size_t level = 0; level < levels.size(); ++level) {
    for (std::size_t i = 0; i < laps.size(); ++i) {
      if (!laps[i].way.empty())
        cutter.cut(laps[i], ways_down[i], label, level == 0 ? layer.top : levels[level - 1], levels[level],
                   level > 0 || is_open_above);
    }
  }
}

}  // namespace arcpost
