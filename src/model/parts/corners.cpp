#include "model/parts/corners.hpp"

namespace arcpost {

std::vector<InsideCorner> inside_corners(const Contour& loop, double distance, const SegmentSet& walls) {
  // Less is a facet of a curve. More is the tip of a notch, which nothing is pushed into.
  constexpr double least_turn = radians(40);
  constexpr double most_turn = radians(125);
  const std::size_t count = loop.size();
  std::vector<double> turns;
  turns.reserve(count);
  for (std::size_t i = 0; i < count; ++i)
    turns.push_back(turn_between(loop[i].end_direction(), loop[(i + 1) % count].start_direction()));
  // The length of the face from a joint to the next corner, forwards or backwards.
  const auto face = [&](std::size_t joint, std::size_t step) {
    double sum = 0;
    do {
      sum += loop[step == 1 ? (joint + 1) % count : joint].length();
      joint = (joint + step) % count;
    } while (std::abs(turns[joint]) < least_turn);
    return sum;
  };
  std::vector<InsideCorner> corners;
  for (std::size_t i = 0; i < count; ++i) {
    if (turns[i] < least_turn || turns[i] > most_turn) continue;
    const Vec2 off_this = left_of(loop[i].end_direction());
    const Vec2 off_next = left_of(loop[(i + 1) % count].start_direction());
    const Vec2 stop = loop[i].end + distance / std::cos(turns[i] / 2) * unit(off_this + off_next);
    constexpr double for_curved_walls = 0.9;
    if (walls.nearest(stop).distance < for_curved_walls * distance) continue;
    // Where they are equal, the one that is nearer to upright, so that the start and the direction do not matter.
    constexpr double same_length = 0.01;  // mm
    const double longer_by = face(i, count - 1) - face(i, 1);
    const bool next_is_shorter =
        std::abs(longer_by) > same_length ? longer_by > 0 : std::abs(off_next.x) > std::abs(off_this.x);
    corners.push_back({loop[i].end, stop, next_is_shorter ? off_next : off_this, loop[i].source});
  }
  return corners;
}

}  // namespace arcpost
