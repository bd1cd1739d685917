#include "engine/geometry/box_index.hpp"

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
using TreePoint = boost::geometry::model::point<double, 2, boost::geometry::cs::cartesian>;
using TreeBox = boost::geometry::model::box<TreePoint>;
using TreeEntry = std::pair<TreeBox, std::uint32_t>;

TreeBox tree_box(const Box& box) { return {{box.low.x, box.low.y}, {box.high.x, box.high.y}}; }

}  // namespace

struct BoxIndex::Tree {
  spatial::rtree<TreeEntry, spatial::linear<16, 2>> entries;
};

BoxIndex::BoxIndex(const std::vector<Box>& boxes, const std::vector<std::uint32_t>& ids)
    : tree_(std::make_unique<Tree>()) {
  std::vector<TreeEntry> entries;
  entries.reserve(boxes.size());
  for (const Box& box : boxes)
    entries.emplace_back(tree_box(box), ids.empty() ? static_cast<std::uint32_t>(entries.size()) : ids[entries.size()]);
  tree_->entries = decltype(Tree::entries)(entries);
}

BoxIndex::BoxIndex(BoxIndex&& other) noexcept = default;
BoxIndex::~BoxIndex() = default;

void BoxIndex::touching(const Box& area, std::vector<std::uint32_t>& found) const {
  found.clear();
  tree_->entries.query(
      spatial::intersects(tree_box(area)),
      boost::make_function_output_iterator([&](const TreeEntry& entry) { found.push_back(entry.second); }));
}

void BoxIndex::touching(const Box& area, std::vector<std::uint32_t>& found, std::size_t most) const {
  found.clear();
  const auto end = tree_->entries.qend();
  for (auto entry = tree_->entries.qbegin(spatial::intersects(tree_box(area))); entry != end && found.size() < most;
       ++entry)
    found.push_back(entry->second);
}

std::uint32_t BoxIndex::nearest(Vec2 point) const {
  TreeEntry found{tree_box(Box{point, point}), 0};
  tree_->entries.query(spatial::nearest(TreePoint{point.x, point.y}, 1), &found);
  return found.second;
}

void BoxIndex::insert(std::uint32_t id, const Box& box) { tree_->entries.insert(TreeEntry{tree_box(box), id}); }

void BoxIndex::remove(std::uint32_t id, const Box& box) { tree_->entries.remove(TreeEntry{tree_box(box), id}); }

}  // namespace arcpost
