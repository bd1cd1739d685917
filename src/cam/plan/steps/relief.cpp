#include "cam/plan/steps/relief.hpp"

#include <map>

namespace arcpost {

Vec2 relief_tip(const InsideCorner& corner, Vec2 from, Relief relief, double distance) {
  return corner.at + distance * (relief == Relief::dogbone ? unit(from - corner.at) : corner.off_the_shorter);
}

void relieve(Contour& contour, const std::vector<InsideCorner>& corners, double distance,
             const PathSettings& settings) {
  if (corners.empty()) return;
  std::vector<Segment> joints;
  for (const Segment& edge : contour) joints.push_back({edge.end, edge.end});
  const SegmentSet index(std::move(joints));
  const Box near = bounds(contour).grown(distance);
  std::multimap<std::size_t, Vec2> tips;  // by the edge before them
  for (const InsideCorner& corner : corners) {
    if (near.distance_to(corner.stop) > 0) continue;
    constexpr double for_curved_walls = 0.3;
    const SegmentSet::Nearest joint = index.nearest(corner.stop);
    const Relief relief = settings[contour[joint.index].source]->wall().relief;
    if (relief == Relief::none || joint.distance > for_curved_walls * distance) continue;
    tips.emplace(joint.index, relief_tip(corner, contour[joint.index].end, relief, distance));
  }
  Contour relieved;
  auto tip = tips.begin();
  for (std::size_t i = 0; i < contour.size(); ++i) {
    relieved.push_back(contour[i]);
    for (; tip != tips.end() && tip->first == i; ++tip) {
      relieved.push_back(contour[i].reshaped({contour[i].end, tip->second}));
      relieved.push_back(contour[i].reshaped({tip->second, contour[i].end}));
    }
  }
  contour = std::move(relieved);
}

}  // namespace arcpost
