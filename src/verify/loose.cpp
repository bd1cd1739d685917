#include <map>
#include <utility>

#include "verify/holding.hpp"

namespace arcpost {
namespace {

/// With no depth to go by, an offset or tabs tell a cut from an engraving.
std::optional<Segment> through_part(const Engagement& engagement, const Cuts& cuts) {
  if (!cuts.has_depth && !cuts.passes[engagement.pass].is_beside && !cuts.requirement_of(engagement).has_tabs())
    return std::nullopt;
  return engagement.below(cuts.through_z);
}

/// The sheet, less the slots that go through it.
class Remains {
 public:
  Remains(const Cuts& cuts, double tolerance)
      : overlay_(slot_edges(cuts, tolerance), share::offset_snap * tolerance), windings_(overlay_.windings()) {}

  enum class Piece { cut_away, sheet, loose };

  [[nodiscard]] Piece at(Vec2 point) const {
    const Face face = overlay_.face_at(point);
    return face == outer_face ? Piece::sheet : (windings_[face] == 0 ? Piece::loose : Piece::cut_away);
  }

 private:
  /// A little wider than the tool, as a wall thinner than the tolerance holds nothing.
  static std::vector<Segment> slot_edges(const Cuts& cuts, double tolerance) {
    std::map<double, Region> by_radius;
    for (const Pass& pass : cuts.passes) {
      Contour run;
      const auto end_run = [&] {
        if (!run.empty()) by_radius[pass.radius].loops.push_back(there_and_back(std::exchange(run, {})));
      };
      for (std::uint32_t i = pass.first; i < pass.last; ++i) {
        const std::optional<Segment> low = through_part(cuts.engagements[i], cuts);
        if (!low || low->chord() < same_point) continue;
        if (!run.empty() && distance(run.back().end, low->start) > same_point) end_run();
        run.push_back({{run.empty() ? low->start : run.back().end, low->end, low->bulge}});
      }
      end_run();
    }
    std::vector<Segment> edges;
    for (const auto& [radius, slots] : by_radius) {
      for (const Contour& loop :
           Region{slots.loops, true}.shrunk(radius + tolerance, share::offset_snap * tolerance).loops)
        edges.insert(edges.end(), loop.begin(), loop.end());
    }
    return edges;
  }

  Overlay overlay_;
  std::vector<int> windings_;
};

/// What was seen of one part or slug, at a few points beside its edge.
struct Sighting {
  std::optional<Vec2> loose_at{};
  bool hangs = false;
  bool should_hang = false;

  /// Looks `to_left` of the edges, at the points that pass the test.
  template <typename Test>
  void look(const Contour& edges, double to_left, const Remains& remains, const Test& counts) {
    constexpr std::size_t most_looks = 8;
    for (std::size_t i = 0; i < edges.size() && !hangs; i += 1 + edges.size() / most_looks) {
      const Vec2 point = edges[i].midpoint() + to_left * left_of(unit(edges[i].end - edges[i].start));
      const Remains::Piece piece = remains.at(point);
      if (piece == Remains::Piece::cut_away || !counts(point)) continue;
      hangs = piece == Remains::Piece::sheet;
      if (!loose_at) loose_at = point;
    }
  }
};

}  // namespace

std::vector<LoosePiece> find_loose_pieces(const Cuts& cuts) {
  const Target& target = cuts.target;
  double tolerance = infinity;
  for (const Requirement& requirement : target.requirements) tolerance = std::min(tolerance, requirement.tolerance);
  const Remains remains(cuts, tolerance);
  constexpr double clear_of_the_slot = 3;  // tolerances: the program's own, the slot's widening, and one to spare
  std::vector<LoosePiece> loose;
  const auto report = [&](const Sighting& seen, bool is_part) {
    if (seen.loose_at && !seen.hangs) loose.push_back({*seen.loose_at, is_part, seen.should_hang});
  };
  std::map<std::uint32_t, Sighting> parts;
  for (const Waste& waste : target.parts.wastes) {
    for (const std::vector<Wall>& loop : waste.loops) {
      const bool is_rim = signed_area(edges_of(loop)) > 0;
      Sighting slug;
      for (const Wall& wall : loop) {
        if (wall.cut_for.empty()) continue;
        const Requirement& requirement = last_cut(wall, target);
        const double margin = clear_of_the_slot * requirement.tolerance;
        if (is_rim) {
          slug.should_hang = slug.should_hang || (requirement.has_tabs() && requirement.tabs.hold_slugs);
          slug.look(wall.edges, requirement.roughing_distance + requirement.radius + margin, remains,
                    [&](Vec2 point) { return target.parts.is_waste(point); });
        } else {
          parts[wall.part].should_hang = parts[wall.part].should_hang || requirement.has_tabs();
          parts[wall.part].look(wall.edges, -margin, remains,
                                [&](Vec2 point) { return !target.parts.is_waste(point); });
        }
      }
      report(slug, false);
    }
  }
  for (const auto& [number, part] : parts) report(part, true);
  for (const Contour& line : target.tabbed_lines) {
    const Requirement& requirement = target.requirements[line.front().source];
    Sighting part{.should_hang = true};
    part.look(line, -requirement.radius - clear_of_the_slot * requirement.tolerance, remains,
              [&](Vec2 point) { return encloses(line, point); });
    report(part, true);
  }
  return loose;
}

}  // namespace arcpost
