#include <fmt/format.h>
#include <set>

#include "support/drawings.hpp"
#include "support/random_job.hpp"

namespace arcpost::test {

namespace {

constexpr int large = 1;
constexpr int small = 2;
constexpr int drill = 3;

/// In mm: the side of the square that each feature keeps to.
constexpr double bay = 26;
constexpr double tab_width = 4;
constexpr int tab_count = 3;

}  // namespace

double RandomJob::Outline::distance_to(Vec2 point) const {
  const double x = std::abs(point.x - centre.x) - half.x;
  const double y = std::abs(point.y - centre.y) - half.y;
  return std::hypot(std::max(x, 0.0), std::max(y, 0.0)) + std::min(std::max(x, y), 0.0) - corner;
}

RandomJob::Outline RandomJob::Outline::reached_by(double radius) const {
  return corner > 0 ? *this : Outline{centre, half - Vec2{radius, radius}, radius};
}

std::string RandomJob::Outline::as_path(const std::string& keys) const {
  if (corner > 0)
    return one_path(fmt::format("{{type='circle', centre=[{},{}], diameter={}}}", centre.x, centre.y, 2 * corner),
                    keys);
  if (half.y > 0) return rectangle(centre - half, centre + half, keys);
  return one_path(fmt::format("{{type='line', to=[{},{}]}}", centre.x + half.x, centre.y),
                  fmt::format("start=[{},{}]\n{}", centre.x - half.x, centre.y, keys));
}

RandomJob::RandomJob(unsigned seed) : random_(seed), thickness_(random_.pick({4.0, 5.0, 6.5})) {
  tools_[large] = {random_.pick({2.5, 3.0, 4.0}), random_.pick({1.5, 2.0})};
  tools_[small] = {random_.pick({1.0, 1.5, 2.0}), random_.pick({1.0, 1.7})};
  tools_[drill] = {random_.pick({1.25, 2.1}), random_.pick({1.5, 3.0})};
  const int bays = 2 + random_.below(2);
  plate_ = {random_.point(40), {bay * bays / 2 + 2, bay / 2 + 2}};
  for (int i = 0; i < bays; ++i) add_feature(plate_.centre + Vec2{bay * (i - (bays - 1) / 2.0), 0});
  add_outline();
  write_design();
}

std::string RandomJob::entry() {
  const std::string direction = random_.pick({"climb", "conventional"});
  const std::string entry = random_.pick({"plunge", "ramp", "helix"});
  return fmt::format("entry='{}'\n{}direction='{}'\n", entry, entry == "plunge" ? "" : "ramp_angle=15\n", direction);
}

void RandomJob::add_feature(Vec2 centre) {
  const Outline shape = random_.one_in(3) ? Outline{centre, {}, random_.between(8, 11.5)}
                                          : Outline{centre, {random_.between(8, 11.5), random_.between(8, 11.5)}};
  const auto cut = [&](const Outline& outline, int tool, double depth, const std::string& keys) {
    work_.push_back({outline, fmt::format("tool_number={}\ndepth={}\n{}", tool, depth, keys)});
  };
  const double radius = tools_[small].radius;
  const std::string stock = fmt::format("stock_to_leave={}\n", random_.pick({0.0, 0.3, 0.6}));
  const int kind = random_.below(5);
  if (kind == 0) {
    cut(shape, large, thickness_, "side='inside'\n" + stock + entry());
    cut(shape, small, thickness_, "side='inside'\n" + entry() + random_.pick({"", "lead_in=1\nlead_out=1"}));
    hollows_.push_back({shape, shape.reached_by(radius), thickness_, 2 * radius});
    return;
  }
  if (kind == 1) {
    const Outline line{centre, {random_.between(3, 9), 0}};
    const double depth = random_.between(0.3, 3);
    cut(line, small, depth, "");
    hollows_.push_back({{centre, line.half, radius}, {centre, line.half, radius}, depth});
    return;
  }
  const double depth = random_.between(1, thickness_ - 1.5);
  const std::string pocket = fmt::format("operation='pocket'\nstepover='{}%'\n", random_.pick({40, 70}));
  cut(shape, large, depth - random_.pick({0.0, 0.0, 0.4}), pocket + stock + entry());
  cut(shape, small, depth,
      pocket + entry() + (random_.one_in(2) ? fmt::format("previous_diameter={}", 2 * tools_[large].radius) : ""));
  hollows_.push_back({shape, shape.reached_by(radius), depth});
  if (kind == 2) {
    const Outline inner{centre + random_.point(1), {}, random_.between(4, 6)};
    cut(inner, small, depth + 1.2, pocket + entry());
    hollows_.push_back({inner, inner, depth + 1.2});
  }
  if (kind == 3 || random_.one_in(2)) {
    const Outline hole{centre + random_.point(1), {}, tools_[drill].radius};
    cut(hole, drill, thickness_, std::string("operation='drill'\n") + random_.pick({"", "chip_break=true"}));
    hollows_.push_back({hole, hole, thickness_});
  }
}

void RandomJob::add_outline() {
  const int holding = random_.below(4);
  is_held_ = holding == 0;
  comes_free = holding > 1;
  tab_top_ = holding == 1 ? 1.5 - thickness_ : -thickness_;
  const std::string tabs =
      holding == 1 ? fmt::format("tabs={}\ntab_width={}\ntab_height=1.5\n", tab_count, tab_width) : "";
  const std::string keys = fmt::format("side='outside'\ndepth={}\n", thickness_);
  const bool rough_has_them = random_.one_in(2);
  work_.push_back({plate_, keys + "tool_number=1\nstock_to_leave=0.4\n" + entry() + (rough_has_them ? tabs : "")});
  work_.push_back({plate_, keys + "tool_number=2\n" + entry() + (rough_has_them ? "" : tabs) +
                               random_.pick({"", "lead_in=2\nlead_out=2"})});
}

void RandomJob::write_design() {
  const bool is_listed = random_.one_in(2);
  top_z = random_.one_in(3) ? thickness_ : 0;
  design = fmt::format("[job]\n{}\n[stock]\nheld={}\n", is_listed ? "" : "order='auto'", is_held_);
  if (top_z > 0 || random_.one_in(2))
    design += fmt::format("thickness={}\nzero='{}'\n", thickness_, top_z > 0 ? "bed" : "top");
  for (const auto& [number, tool] : tools_)
    design += fmt::format("[[tool]]\nnumber={}\nkind='{}'\ndiameter={}\nstep_down={}\n", number,
                          number == drill ? "drill" : "end-mill", 2 * tool.radius, tool.step);
  // Paths with their own settings stand in any order, and listed operations in a sound one.
  for (int i = static_cast<int>(work_.size()) - 1; i > 0 && !is_listed; --i)
    std::swap(work_[i], work_[random_.below(i + 1)]);
  std::set<std::string> drawn;
  for (const Work& work : work_) {
    const Outline& outline = work.outline;
    const std::string name = fmt::format("{:.3f} {:.3f} {:.3f}", outline.centre.x, outline.half.x, outline.corner);
    if (!is_listed) design += outline.as_path(work.keys + "\n");
    if (is_listed && drawn.insert(name).second) design += outline.as_path("name='" + name + "'");
    if (is_listed) design += fmt::format("[[operation]]\npaths='{}'\n{}\n", name, work.keys);
  }
}

std::string RandomJob::fault_of(const std::vector<Motion>& motions) const {
  constexpr double margin = HeightMap::margin;
  const Vec2 reach = plate_.half + Vec2{10, 10};
  HeightMap stock(plate_.centre - reach, plate_.centre + reach);
  for (const Motion& motion : motions) {
    if (motion.tool > 0) stock.sweep(motion, tools_.at(motion.tool));
  }
  std::string fault = stock.fault;
  int slot_cells = 0;
  int tab_cells = 0;
  stock.each_cell([&](Vec2 point, double height) {
    const double outside = plate_.distance_to(point);
    const bool is_in_the_slot = outside > margin && outside < 2 * tools_.at(small).radius - margin;
    double lowest = outside > -margin ? -thickness_ : 0;
    double highest = is_in_the_slot ? tab_top_ : 0;
    for (const Hollow& hollow : hollows_) {
      const double inside = -hollow.reached.distance_to(point);
      if (hollow.outline.distance_to(point) < margin) lowest = std::min(lowest, -hollow.depth);
      if (inside > margin && inside < hollow.band - margin) highest = std::min(highest, -hollow.depth);
    }
    slot_cells += is_in_the_slot ? 1 : 0;
    tab_cells += is_in_the_slot && height > margin - thickness_ ? 1 : 0;
    if (fault.empty() && (height < lowest - margin || height > highest + margin))
      fault = fmt::format("{} at ({:.2f}, {:.2f}), down to {:.2f}", height < lowest ? "gouged" : "left", point.x,
                          point.y, height);
  });
  // A tab is its width at its waist, and up to a cutter wider at its ends.
  const double tab_length =
      4 * (plate_.half.x + plate_.half.y + pi * tools_.at(small).radius / 2) * tab_cells / slot_cells / tab_count;
  if (fault.empty() && tab_top_ > -thickness_ &&
      (tab_length < 0.9 * tab_width || tab_length > tab_width + 2 * tools_.at(small).radius))
    fault = fmt::format("the tabs are {:.2f} long", tab_length);
  return fault;
}

}  // namespace arcpost::test
