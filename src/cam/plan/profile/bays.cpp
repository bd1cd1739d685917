#include "cam/plan/profile/bays.hpp"

#include "cam/plan/steps/measured_contour.hpp"
#include "engine/geometry/intersect.hpp"

namespace arcpost {

void keep_start_out_of_bays(Chain& chain) {
  const Contour& contour = chain.contour;
  const auto turns_outwards = [&](const FittedSegment& edge) {
    const Segment& next = contour[(&edge - contour.data() + 1) % contour.size()];
    return edge.bulge * chain.waste_side > 0 ||
           cross(edge.end_direction(), next.start_direction()) * chain.waste_side > 0.01 ||
           dot(edge.end_direction(), next.start_direction()) < 0;
  };
  if (chain.encloses != Encloses::part || !is_closed(contour) ||
      std::none_of(contour.begin(), contour.end(), turns_outwards))
    return;

  // A little under the tool's width, which is how near the two sides of a thin part come.
  const double slot = 1.9 * chain.settings->radius;
  const MeasuredContour measured(contour);
  const auto leftmost = static_cast<std::size_t>(
      std::min_element(contour.begin(), contour.end(),
                       [](const Segment& a, const Segment& b) { return bounds(a).low.x < bounds(b).low.x; }) -
      contour.begin());
  std::vector<int> steps(contour.size() + 1);  // of the number of mouths that a segment lies behind
  SegmentTree({contour.begin(), contour.end()}).each_near_pair(slot, [&](std::uint32_t a, std::uint32_t b) {
    const auto [first, last] = std::minmax(a, b);
    // The leftmost segment is in no bay, so the bay is the way round that does not pass it.
    const bool wraps = first < leftmost && leftmost < last;
    const double between = wraps ? measured.length() - measured.start_of(last + 1) + measured.start_of(first)
                                 : measured.start_of(last) - measured.start_of(first + 1);
    const bool is_a_bend =
        between < 2 * slot && dot(contour[first].end - contour[first].start, contour[last].end - contour[last].start) >
                                  -0.9 * contour[first].chord() * contour[last].chord();
    if (first == leftmost || last == leftmost || is_a_bend || distance_between(contour[a], contour[b]) >= slot) return;
    steps.front() += wraps ? 1 : 0;
    ++steps[wraps ? last : first];
    --steps[(wraps ? first : last) + 1];
  });
  int mouths = 0;
  for (std::size_t i = 0; i < contour.size(); ++i) chain.is_in_bay.push_back((mouths += steps[i]) > 0);
  if (!chain.may_start_in(0)) chain.start_at(leftmost);
}

}  // namespace arcpost
