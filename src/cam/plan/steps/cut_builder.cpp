#include "cam/plan/steps/cut_builder.hpp"

#include "cam/plan/steps/compensation.hpp"

namespace arcpost {

CutBuilder::CutBuilder(const Chain& chain, const PassContext& context)
    : chain_(chain), settings_(*chain.settings), context_(context), is_small_hole_(chain.is_small_hole()) {}

void CutBuilder::begin_cut(Vec2 start, std::optional<double> focus) {
  cuts_.push_back(empty_cut(context_.design.paths[chain_.path].name, start, settings_));
  cuts_.back().focus = focus;
  cuts_.back().cleared_to = chain_.cleared_to;
  if (chain_.is_compensated()) cuts_.back().setup.compensation = settings_.wall().compensation;
  if (is_small_hole_) {
    Setup& setup = cuts_.back().setup;
    const Torch::SmallHoles& holes = settings_.torch.small_holes;
    setup.feed = holes.feed;
    setup.small_hole_share = holes.share;
    setup.has_table_feed = holes.has_table_feed;
  }
  cuts_.back().moves.reserve(chain_.tabs.empty() ? chain_.contour.size() + 1 : 0);
  at_ = {start.x, start.y, context_.moves_z ? infinity : 0};
}

void CutBuilder::go_to_height(double z, MoveRole role_if_rising) {
  if (std::abs(z - at_.z) <= same_point) return;
  const bool rises = z > at_.z;
  at_.z = z;
  cuts_.back().moves.push_back({at_, 0, rises ? settings_.speeds.feed : settings_.speeds.plunge_feed, 0, 0,
                                rises ? role_if_rising : MoveRole::plunge});
}

void CutBuilder::move(const FittedSegment& segment, double z, MoveRole role) {
  double feed = feed_on(segment, role);
  // A ramp may sink no faster than a plunge.
  if (z < at_.z)
    feed = std::min(feed, settings_.speeds.plunge_feed * norm(Vec2{segment.length(), at_.z - z}) / (at_.z - z));
  at_ = {segment.end.x, segment.end.y, z};
  last_ = segment;
  cuts_.back().moves.push_back({at_, segment.bulge, feed, segment.deviation,
                                static_cast<float>(context_.settings[segment.source]->fit.tolerance), role});
}

double CutBuilder::feed_on(const Segment& segment, MoveRole role) const {
  double feed = is_small_hole_ ? settings_.torch.small_holes.feed : settings_.speeds.feed;
  if (segment.is_line()) return feed;
  if (settings_.speeds.edge_feed && chain_.offset > 0 && role != MoveRole::lead) {
    // The edge runs on a wider circle than the centre in a hollow, and round an outer corner hardly moves.
    constexpr double most_gain = 2;
    feed /= std::max(1 / most_gain, 1 + segment.curvature() * chain_.waste_side * settings_.radius);
    if (context_.fastest_feed > 0) feed = std::min(feed, std::max(context_.fastest_feed, settings_.speeds.feed));
  }
  return settings_.speeds.max_centripetal > 0
             ? std::min(feed, 60 * std::sqrt(settings_.speeds.max_centripetal * segment.radius()))
             : feed;
}

void CutBuilder::zigzag(const std::vector<MeasuredContour::Stretch>& stretches, double from, double z, double trips,
                        MoveRole role) {
  const double top = at_.z;
  const double reach = stretches.back().end - from;
  // `legs` counts each way out and each way back.
  const auto height = [&](double legs) { return z + (top - z) * (1 - legs / trips / 2); };
  for (int trip = 0; trip < trips; ++trip) {
    for (const MeasuredContour::Stretch& stretch : stretches)
      move(stretch.segment, height(2 * trip + (stretch.end - from) / reach), role);
    for (std::size_t i = stretches.size(); i-- > 0;) {
      const double back_at = i > 0 ? stretches[i - 1].end - from : 0;
      move(stretches[i].segment.reshaped(stretches[i].segment.reversed()), height(2 * trip + 2 - back_at / reach),
           role);
    }
  }
}

std::vector<Cut> CutBuilder::finish() {
  std::erase_if(cuts_, [](const Cut& cut) { return cut.moves.empty(); });
  for (Cut& cut : cuts_) {
    if (cut.setup.compensation != Compensation::computer) compensate(cut, chain_, context_.chains, context_.last_digit);
  }
  return std::move(cuts_);
}

}  // namespace arcpost
