#include "operations/offset_curve.hpp"

#include <optional>

namespace arcpost {
namespace {

/// Nothing if the arc is too tight for the tool to fit inside it.
std::optional<Segment> moved_left(const Segment& segment, double distance) {
  if (segment.curvature() * distance >= 1 - 1e-9) return std::nullopt;
  return Segment{segment.start + distance * left_of(segment.start_direction()),
                 segment.end + distance * left_of(segment.end_direction()), segment.bulge};
}

/// Whether the segment's end can slide this far along its tangent and stay on its circle.
bool can_slide(const Segment& segment, double slide, double accuracy) {
  return slide < segment.chord() / 4 && slide * slide * std::abs(segment.curvature()) < accuracy / 2;
}

}  // namespace

void append_offset_curve(const Contour& contour, std::uint32_t wall, double distance, double accuracy,
                         std::vector<OffsetPiece>& out) {
  const std::size_t count = contour.size();
  std::vector<std::optional<Segment>> exact;
  for (const Segment& segment : contour) exact.push_back(moved_left(segment, distance));
  std::vector<std::optional<Segment>> moved = exact;
  std::vector<std::optional<Segment>> corners(count);
  for (std::size_t i = 0; i + (is_closed(contour) ? 0 : 1) < count; ++i) {
    const std::size_t next = (i + 1) % count;
    const Vec2 in = contour[i].end_direction();
    const Vec2 onward = contour[next].start_direction();
    double turn = turn_between(in, onward);
    const double slide = distance * std::abs(turn) / 2;
    const bool is_slight =
        moved[i] && moved[next] && slide * std::abs(turn) < 2 * accuracy &&
        (slide < accuracy / 8 || (can_slide(*exact[i], slide, accuracy) && can_slide(*exact[next], slide, accuracy)));
    if (is_slight) {
      moved[i]->end = moved[next]->start = contour[i].end + distance * left_of(unit(in + onward));
      continue;
    }
    // At a cusp the turn's sign is noise. A needless arc is trimmed away.
    constexpr double cusp = pi - 0.05;
    if (turn > cusp) turn -= 2 * pi;
    if (turn < 0)
      corners[i] = Segment{contour[i].end + distance * left_of(in), contour[i].end + distance * left_of(onward),
                           std::tan(turn / 4)};
  }
  for (std::uint32_t i = 0; i < count; ++i) {
    const double deviation = contour[i].deviation;
    if (moved[i] && moved[i]->start != moved[i]->end) {
      Segment segment = *moved[i];
      const bool has_slid =
          std::max(norm(segment.start - exact[i]->start), norm(segment.end - exact[i]->end)) >= accuracy / 8;
      if (has_slid && !segment.is_line()) segment = Segment::through(segment.start, exact[i]->midpoint(), segment.end);
      out.push_back({{segment, deviation}, wall, i, false});
    }
    if (corners[i] && corners[i]->start != corners[i]->end)
      out.push_back({{*corners[i], std::max(deviation, contour[(i + 1) % count].deviation)}, wall, i, true});
  }
}

void append_far_side(Contour contour, std::uint32_t wall, double distance, double accuracy,
                     std::vector<OffsetPiece>& out) {
  const std::size_t first = out.size();
  const auto append_end = [&] {
    const Vec2 side = distance * left_of(contour.back().end_direction());
    if (!is_closed(contour)) out.push_back({{{contour.back().end + side, contour.back().end - side, -1}}});
  };
  append_end();
  reverse(contour);
  append_offset_curve(contour, wall, distance, accuracy, out);
  append_end();
  for (std::size_t i = first; i < out.size(); ++i) out[i].is_far_side = true;
}

}  // namespace arcpost
