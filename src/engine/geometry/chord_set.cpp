#include "engine/geometry/chord_set.hpp"

#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/algorithms/equals.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace arcpost {
namespace {

namespace spatial = boost::geometry::index;
using SpacePoint = boost::geometry::model::point<double, 3, boost::geometry::cs::cartesian>;
using SpaceBox = boost::geometry::model::box<SpacePoint>;
using SpaceEntry = std::pair<SpaceBox, std::size_t>;

SpaceBox box_of(const Vec3& a, const Vec3& b) {
  return {{std::min(a.x, b.x), std::min(a.y, b.y), std::min(a.z, b.z)},
          {std::max(a.x, b.x), std::max(a.y, b.y), std::max(a.z, b.z)}};
}

double distance_to(const Chord& chord, const Vec3& point) {
  return std::sqrt(squared_distance_to_chord(point, chord.from, chord.to));
}

}  // namespace

struct ChordSet::Tree {
  spatial::rtree<SpaceEntry, spatial::quadratic<16>> entries;
};

ChordSet::ChordSet(std::vector<Chord> chords) : chords_(std::move(chords)), tree_(std::make_unique<Tree>()) {
  std::vector<SpaceEntry> entries;
  entries.reserve(chords_.size());
  for (const Chord& chord : chords_) entries.emplace_back(box_of(chord.from, chord.to), entries.size());
  tree_->entries = decltype(Tree::entries)(entries);
}

ChordSet::~ChordSet() = default;

const Chord& ChordSet::nearest(const Vec3& point) const {
  SpaceEntry guess{box_of(point, point), 0};
  tree_->entries.query(spatial::nearest(SpacePoint{point.x, point.y, point.z}, 1), &guess);
  const Chord* best = &chords_[guess.second];
  double least = distance_to(*best, point);
  const Vec3 reach{least, least, least};
  tree_->entries.query(spatial::intersects(box_of(point - reach, point + reach)),
                       boost::make_function_output_iterator([&](const SpaceEntry& entry) {
                         const double away = distance_to(chords_[entry.second], point);
                         if (away < least) best = &chords_[entry.second];
                         least = std::min(least, away);
                       }));
  return *best;
}

double ChordSet::farthest(const Chord& other, double accuracy, double known) const {
  double found = known;
  std::vector<Chord> parts{other};
  while (!parts.empty()) {
    const Chord part = parts.back();
    parts.pop_back();
    const Vec3 middle = 0.5 * (part.from + part.to);
    const Chord& target = nearest(middle);
    found = std::max(found, distance_to(target, middle));
    // The distance to one line is convex, so it peaks at an end.
    if (std::max(distance_to(target, part.from), distance_to(target, part.to)) <= found + accuracy) continue;
    parts.push_back({part.from, middle});
    parts.push_back({middle, part.to});
  }
  return found;
}

}  // namespace arcpost
