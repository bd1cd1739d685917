#include "cam/plan/steps/unreached.hpp"

#include <fmt/format.h>

#include <unordered_map>

#include "base/text.hpp"

namespace arcpost {
namespace {

void find_details(const OffsetGroup& group, std::uint32_t number, const Contour& loop, const SegmentSet& cut,
                  std::vector<Unreached>& out) {
  // Every round tool leaves 0.41 of its radius in a square corner. That is no news; a sharper corner is.
  const double news_at_a_corner = 0.5 * group.distance + 10 * group.coarsest_tolerance;
  const double news_along_a_side = 0.05 * group.distance + 10 * group.coarsest_tolerance;
  bool continues = false;
  for (const FittedSegment& edge : loop) {
    const auto order = group.orders.find(edge.source);
    bool found = false;
    for (const auto& [point, news] :
         {std::pair{edge.start, news_at_a_corner},
          {edge.midpoint(), edge.length() > group.distance ? news_along_a_side : news_at_a_corner}}) {
      const double left = order == group.orders.end() ? 0 : cut.nearest(point).distance - group.distance;
      if (left <= news) continue;
      if (!continues && !found) out.push_back({order->second.path, number, point, left});
      if (left > out.back().left) out.back() = {order->second.path, number, point, left};
      found = true;
    }
    continues = found;
  }
}

}  // namespace

std::vector<Unreached> find_unreached(const OffsetGroup& group, const Boundaries& boundaries,
                                      const std::vector<Contour>& offsets) {
  std::unordered_map<std::uint32_t, double> cut_lengths;  // by source
  for (const Contour& loop : offsets) {
    for (const FittedSegment& edge : loop) cut_lengths[edge.source] += edge.length();
  }
  std::optional<SegmentSet> cut;
  std::vector<Unreached> unreached;
  for (const std::uint32_t number : group.boundaries) {
    const Boundary& boundary = boundaries.all[number];
    const auto is_ordered = [&](const FittedSegment& edge) { return group.orders.contains(edge.source); };
    const auto is_cut = [&](const FittedSegment& edge) {
      return is_ordered(edge) && cut_lengths.contains(edge.source);
    };
    const auto own = std::find_if(boundary.loop.begin(), boundary.loop.end(), is_ordered);
    if (own == boundary.loop.end()) continue;
    if (std::none_of(boundary.loop.begin(), boundary.loop.end(), is_cut)) {
      unreached.push_back({group.orders.at(own->source).path, number, bounds(boundary.loop).centre(), infinity});
      continue;
    }
    // An offset that lost nothing is longer or shorter than its loop by just one turn round the tool.
    const double whole_length = length(boundary.loop) + (boundary.is_rim ? -2 : 2) * pi * group.distance;
    if (is_cut(*own) && std::abs(cut_lengths.at(own->source) - whole_length) < group.finest_tolerance / 10) continue;
    if (group.distance <= 0) continue;  // within the part, it leaves nothing standing
    if (!cut) {
      std::vector<Segment> segments;
      for (const Contour& loop : offsets)
        std::copy_if(loop.begin(), loop.end(), std::back_inserter(segments), is_ordered);
      cut.emplace(std::move(segments));
    }
    find_details(group, number, boundary.loop, *cut, unreached);
  }
  return unreached;
}

void warn_of_unreached(std::vector<Unreached> unreached, const Boundaries& boundaries, const Design& design,
                       Notes& notes) {
  std::stable_sort(unreached.begin(), unreached.end(),
                   [](const Unreached& a, const Unreached& b) { return a.left > b.left; });
  std::vector<Note> warnings;
  for (const auto& [path, boundary, at, left] : unreached) {
    const std::string of_path = design.paths[path].name.empty() ? "" : " of " + design.paths[path].title();
    const std::string text = left == infinity
                                 ? fmt::format("the tool cannot {} at {}{}, which is not cut; use a smaller tool",
                                               boundaries.all[boundary].is_rim ? "enter the hole" : "reach the contour",
                                               point_text(at), of_path)
                                 : fmt::format("the tool cannot enter the detail at {}{}, and leaves {} mm there",
                                               point_text(at), of_path, plain_number(left, 2));
    warnings.emplace_back(NoteKind::unreached, text, at);
  }
  notes.warn_each(warnings);
}

}  // namespace arcpost
