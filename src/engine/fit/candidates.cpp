#include "engine/fit/candidates.hpp"

#include "engine/geometry/arc_math.hpp"

namespace arcpost {

Station OpenArc::station_at(const Guide& guide, int node) const {
  const Pose& pose = start.pose;
  const Vec2 local = in_frame(guide.node(node) - pose.at, pose.heading);
  const Vec2 towards = circle_heading_near(local, curvature);
  const double inverse = 1 / norm(towards);
  const Vec2 heading = inverse * towards;
  const double x = local.x * inverse;
  const double y = heading.x > 0 ? x * heading.y / (1 + heading.x) : (1 - heading.x) / curvature;
  return {{pose.at + rotated({x, y}, pose.heading), rotated(heading, pose.heading)}, node};
}

void Candidates::begin(const Guide& guide, const FitOptions& options) {
  const double margin = options.tolerance * Effort::of(options.effort).overshoot();
  nodes_ = guide.nodes();
  limits_ = {options.tolerance - margin, 1 / options.smallest_radius};
  flattest_ = 1 / options.largest_radius;
  // A float misplaces a node by about 1e-7 of its distance. That may take a quarter of the margin: with more, arcs
  // would fail when they are followed in double precision, which costs blocks but never accuracy.
  longest_rough_ = margin / 4 / 1e-7;
  is_short_ = guide.length() <= longest_rough_;
}

void Candidates::make_room(int more) {
  const std::size_t needed = count_ + more + walk_batch;
  if (needed <= from_.size()) return;
  for (std::vector<double>& field : fields_) field.resize(2 * needed);
  from_.resize(2 * needed);
  parents_.resize(2 * needed);
  auto& [x, y, heading_x, heading_y, reach, curvature, least, most] = fields_;
  arcs_ = {x.data(),     y.data(),         heading_x.data(), heading_y.data(), from_.data(),
           reach.data(), curvature.data(), least.data(),     most.data()};
}

void Candidates::add(const Station& start, int parent) {
  make_room(1);
  arcs_.x[count_] = start.pose.at.x;
  arcs_.y[count_] = start.pose.at.y;
  arcs_.heading_x[count_] = start.pose.heading.x;
  arcs_.heading_y[count_] = start.pose.heading.y;
  from_[count_] = start.node;
  parents_[count_++] = parent;
}

void Candidates::add_along(const OpenArc& arc, int parent, int earliest, int latest, int count) {
  const int places = latest - earliest + 1;
  count = std::min(count, places);
  if (count <= 0) return;
  make_room(count);
  const double spacing = static_cast<double>(places) / count;
  for (int i = 0; i < count; ++i) {
    from_[count_ + i] = earliest + static_cast<int>((i + 0.5) * spacing);
    parents_[count_ + i] = parent;
  }
  fastest_lanes().start_on(nodes_, arc.circle(), arcs_, count_, count);
  count_ += count;
}

bool Candidates::is_too_long_for_floats(int batch) const {
  int farthest = 0;
  for (int i = batch; i < batch + walk_batch; ++i) farthest = std::max(farthest, static_cast<int>(arcs_.reach[i]));
  const Vec2 chord{nodes_.x[farthest] - arcs_.x[batch], nodes_.y[farthest] - arcs_.y[batch]};
  return norm_squared(chord) > longest_rough_ * longest_rough_;
}

void Candidates::walk() {
  // Copies of the last fill up its batch.
  for (int i = count_; i % walk_batch != 0; ++i) {
    for (double* field : {arcs_.x, arcs_.y, arcs_.heading_x, arcs_.heading_y}) field[i] = field[count_ - 1];
    from_[i] = from_[count_ - 1];
  }
  const LaneCode& code = fastest_lanes();
  for (int batch = 0; batch < count_; batch += walk_batch) {
    if (longest_rough_ > 0) {
      code.rough_walk(nodes_, limits_, arcs_, batch);
      if (is_short_ || !is_too_long_for_floats(batch)) continue;
      longest_rough_ = 0;
    }
    code.walk(nodes_, limits_, arcs_, batch);
  }
}

OpenArc Candidates::arc(int i) const {
  double curvature = arcs_.curvature[i];
  // Too flat for the controller: either a line, or just inside its limit.
  if (std::abs(curvature) < flattest_) curvature = flattest_ * 1.001 * std::round(curvature / flattest_);
  return {start(i), parents_[i], curvature, arcs_.reach[i]};
}

}  // namespace arcpost
