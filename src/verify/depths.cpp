#include "verify/depths.hpp"

#include "engine/geometry/parallel.hpp"

namespace arcpost {

namespace {

/// The height, no more than `top`, of the stock that stands at a point when the engagement with this number begins.
double stock_top_at(Vec2 point, std::uint32_t number, double top, const Cuts& cuts) {
  const double tolerance = cuts.requirement_of(cuts.engagements[number]).tolerance;
  cuts.index.each_near({point, point}, cuts.largest_radius + tolerance, [&](std::uint32_t earlier) {
    const Engagement& other = cuts.engagements[earlier];
    if (earlier >= number || std::min(other.from_z, other.to_z) >= top ||
        !cuts.clears_for(other, cuts.engagements[number]))
      return;
    const double reach = cuts.radius_of(other) + tolerance;
    const double away = other.segment.distance_to(point);
    if (away > reach) return;
    // On a slope, the lowest part that covers the point counts. An arc may come round to it at either end.
    const double length = other.segment.length();
    const double spread = length > 0 ? std::sqrt(reach * reach - away * away) / length : 1;
    const double foot = length > 0 ? other.segment.fraction_at(point) : 0;
    for (const double fraction : {foot - spread, foot + spread})
      top = std::min(top, other.z_at(std::clamp(fraction, 0.0, 1.0)));
    if (distance(other.segment.end, point) <= reach) top = std::min(top, other.to_z);
  });
  return top;
}

/// Where one path is cut twice alike but for the step, a pass may be for either. Infinite if either has no step.
std::vector<double> allowed_steps(const Target& target) {
  const auto likeness = [](const Requirement& work) { return std::tuple(work.tool, work.distance, work.bottom); };
  std::map<std::tuple<ToolId, double, double>, double> largest;
  for (const Requirement& work : target.requirements) {
    double& step = largest[likeness(work)];
    step = std::max(step, work.step > 0 ? work.step : infinity);
  }
  std::vector<double> steps;
  steps.reserve(target.requirements.size());
  for (const Requirement& work : target.requirements) steps.push_back(largest[likeness(work)]);
  return steps;
}

}  // namespace

std::optional<Excess> find_too_deep(const Cuts& cuts) {
  const Target& target = cuts.target;
  std::optional<Excess> worst;
  for (const Engagement& engagement : cuts.engagements) {
    if (!cuts.has_depth || target.deepest == 0 || engagement.follows == Follows::area ||
        engagement.follows == Follows::hole)
      continue;
    // A lead or a pilot hole in the waste may go as deep as any cut does.
    const bool follows = engagement.follows != Follows::nothing;
    const Requirement& work = follows ? target.requirements[engagement.path] : cuts.requirement_of(engagement);
    const double allowed = follows || !cuts.passes[engagement.pass].is_beside ? -work.bottom : -target.deepest;
    const double found = -std::min(engagement.from_z, engagement.to_z);
    if (found - allowed > (worst ? worst->found - worst->allowed + same_point : work.tolerance))
      worst = {cuts.moves[engagement.move].line, engagement.segment.end, found, allowed};
  }
  return worst;
}

std::optional<Excess> find_deep_step(const Cuts& cuts) {
  const std::vector<double> steps = allowed_steps(cuts.target);
  if (!cuts.has_depth || std::ranges::all_of(steps, [](double step) { return step == infinity; })) return std::nullopt;
  // A pass that is missing shows all along the next, so a long program need not be looked at in every block.
  constexpr std::size_t most_looks = 5000;
  const std::size_t stride = 1 + cuts.engagements.size() / most_looks;
  std::vector<std::optional<Excess>> found((cuts.engagements.size() + stride - 1) / stride);
  for_each_index(found.size(), [&](std::size_t look) {
    const auto number = static_cast<std::uint32_t>(look * stride);
    const Engagement& engagement = cuts.engagements[number];
    const Pass& pass = cuts.passes[engagement.pass];
    const std::uint32_t path = engagement.follows != Follows::nothing ? engagement.path : pass.path;
    const Requirement& work = cuts.target.requirements[path];
    const double allowed = steps[path] + work.tolerance;
    const bool may_finish = !engagement.is_roughing && engagement.to_z <= work.finish_z + work.tolerance;
    if (pass.follows == Follows::nothing || work.top - engagement.to_z <= allowed || may_finish) return;
    // The front half of the tool does the cutting. These points are just within its edge.
    const double reach = std::max(0.0, std::min(0.97 * pass.radius, pass.radius - 3 * work.tolerance));
    const Segment& way = engagement.segment;
    // A short move is looked at along its length too, as the stock in a corner may stand beside only part of it.
    constexpr double most_stops = 4;
    const int stops =
        static_cast<int>(pass.radius > 0 ? std::clamp(std::ceil(2 * way.chord() / pass.radius), 1.0, most_stops) : 1);
    for (int stop = 1; stop <= stops; ++stop) {
      const double fraction = static_cast<double>(stop) / stops;
      for (const double angle : {0.0, radians(45), radians(-45), radians(80), radians(-80)}) {
        const Vec2 point = way.start == way.end
                               ? way.end
                               : way.point_at(fraction) + reach * rotated(way.direction_at(fraction), direction(angle));
        const double taken = stock_top_at(point, number, work.top, cuts) - engagement.z_at(fraction);
        if (taken > allowed) found[look] = {cuts.moves[engagement.move].line, point, taken, steps[path]};
      }
    }
  });
  const auto first =
      std::ranges::find_if(found, [](const std::optional<Excess>& excess) { return excess.has_value(); });
  return first != found.end() ? *first : std::nullopt;
}

}  // namespace arcpost
