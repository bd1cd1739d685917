#include "engine/geometry/segment_tree.hpp"

namespace arcpost {
namespace {

constexpr std::size_t most_in_a_leaf = 8;
/// Fewer are quicker to try one by one than to measure against a circle.
constexpr std::size_t fewest_for_a_band = 24;
/// Halves that overlap by more than this share of the whole tell little apart.
constexpr double useless_overlap = 0.4;
/// In mm: near a circle's centre an offset has only half its digits.
constexpr double band_margin = 1e-6;

double overlap_share(const Box& a, const Box& b, const Box& whole) {
  const Vec2 shared = Vec2{std::min(a.high.x, b.high.x), std::min(a.high.y, b.high.y)} -
                      Vec2{std::max(a.low.x, b.low.x), std::max(a.low.y, b.low.y)};
  return shared.x > 0 && shared.y > 0 ? shared.x * shared.y / (whole.size().x * whole.size().y) : 0;
}

}  // namespace

SegmentTree::SegmentTree(std::vector<Segment> segments) : segments_(std::move(segments)) {
  items_.reserve(segments_.size());
  Box box;
  for (std::uint32_t i = 0; i < segments_.size(); ++i)
    box.add(items_.emplace_back(Item{bounds(segments_[i]), segments_[i].midpoint(), i}).box);
  nodes_.reserve(1 + segments_.size() / 2);
  if (!items_.empty()) build(0, static_cast<std::uint32_t>(items_.size()), box, no_band);
}

void SegmentTree::build(std::uint32_t begin, std::uint32_t end, const Box& box, std::uint32_t band) {
  const std::size_t at = nodes_.size();
  nodes_.push_back({box, begin, end, 0, band});
  const std::span<Item> items = std::span(items_).subspan(begin, end - begin);
  if (items.size() <= most_in_a_leaf) return;
  Box middles;
  for (const Item& item : items) middles.add(item.middle);
  const auto axis = middles.size().x > middles.size().y ? &Vec2::x : &Vec2::y;
  const std::uint32_t half = (end - begin) / 2;
  std::nth_element(items.begin(), items.begin() + half, items.end(),
                   [&](const Item& a, const Item& b) { return a.middle.*axis < b.middle.*axis; });
  const auto box_of = [](std::span<const Item> some) {
    Box all;
    for (const Item& item : some) all.add(item.box);
    return all;
  };
  std::pair boxes(box_of(items.first(half)), box_of(items.subspan(half)));
  const auto first_band = static_cast<std::uint32_t>(bands_.size());
  const bool is_banded = items.size() >= fewest_for_a_band &&
                         overlap_share(boxes.first, boxes.second, box) > useless_overlap && split_by_band(items);
  if (is_banded) boxes = {box_of(items.first(half)), box_of(items.subspan(half))};
  build(begin, begin + half, boxes.first, is_banded ? first_band : no_band);
  nodes_[at].second = static_cast<std::uint32_t>(nodes_.size());
  build(begin + half, end, boxes.second, is_banded ? first_band + 1 : no_band);
}

/// If that tells the halves apart, reorders the items and adds a band for each half.
bool SegmentTree::split_by_band(std::span<Item> items) {
  const std::size_t half = items.size() / 2;
  // The long ones make the crowd, and the short ones among them may lie any way.
  const auto is_smaller = [](const Item& a, const Item& b) {
    return norm_squared(a.box.size()) < norm_squared(b.box.size());
  };
  const Segment& model = segments_[std::max_element(items.begin(), items.end(), is_smaller)->index];
  if (model.start == model.end) return false;
  const Circle circle = Circle::of(model);
  std::vector<std::pair<Range, Item>> measured;
  measured.reserve(items.size());
  for (const Item& item : items) measured.emplace_back(circle.offsets_of(segments_[item.index]), item);
  std::nth_element(measured.begin(), measured.begin() + static_cast<std::ptrdiff_t>(half), measured.end(),
                   [](const auto& a, const auto& b) { return a.first.from + a.first.to < b.first.from + b.first.to; });
  std::array<Range, 2> halves{{{infinity, -infinity}, {infinity, -infinity}}};
  for (std::size_t i = 0; i < measured.size(); ++i) {
    Range& range = halves.at(i < half ? 0 : 1);
    range = {std::min(range.from, measured[i].first.from - band_margin),
             std::max(range.to, measured[i].first.to + band_margin)};
  }
  if (!(halves[0].to - halves[1].from < useless_overlap * (halves[1].to - halves[0].from))) return false;
  for (std::size_t i = 0; i < items.size(); ++i) items[i] = measured[i].second;
  for (const Range& range : halves) bands_.push_back({circle, range});
  return true;
}

}  // namespace arcpost
