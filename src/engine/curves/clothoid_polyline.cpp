// Walton and Meek, "A controlled clothoid spline". Names follow the paper.
#include <algorithm>
#include <map>

#include "arcpost/curves/clothoid.hpp"
#include "arcpost/geometry/fresnel.hpp"
#include "base/error.hpp"
#include "engine/curves/control_points.hpp"
#include "engine/geometry/box.hpp"
#include "engine/geometry/roots.hpp"

namespace arcpost {
namespace {

/// A clothoid that turns by θ₀ into a radius of 1, an arc, and a clothoid that turns by θ₁ out of it, by α in all.
/// Returns the two legs (g, h) from its ends to the vertex.
Vec2 unit_legs(double alpha, double theta0, double theta1) {
  const auto centre = [](double theta) {  // of curvature at the clothoid's end: (9), (10)
    return 2 * theta * fresnel_moments(2 * theta, 0, 0)[0] + left_of(direction(theta));
  };
  const Vec2 first = centre(theta0);
  const Vec2 second = centre(theta1);
  const double shift = (second.y - first.y) / std::sin(alpha);
  return {first.x + first.y * std::tan(alpha / 2) + shift, second.x + second.y * std::tan(alpha / 2) - shift};
}

/// One vertex, with the legs labelled so that g ≥ h.
class Blend {
 public:
  Blend(double alpha, double longer, double shorter, double tau) : alpha_(alpha), h_(shorter) {
    // The paper's text shortens g only past g_lim. Its examples do so past this cap, which is continuous in g.
    const Vec2 limit = unit_legs(alpha, alpha, 0);
    g_ = std::min(longer, shorter * (1 - tau + tau * limit.x / limit.y));
    largest_theta1_ = find_root([&](double theta1) { return imbalance(alpha - theta1, theta1); }, 0, alpha / 2);  // (5)
  }

  [[nodiscard]] double g() const { return g_; }
  [[nodiscard]] double largest_theta1() const { return largest_theta1_; }

  [[nodiscard]] double theta0(double theta1) const {  // (14)
    if (theta1 == largest_theta1_) return alpha_ - theta1;
    return find_root([&](double theta) { return imbalance(theta, theta1); }, theta1, alpha_ - theta1);
  }
  [[nodiscard]] double radius(double theta1) const { return h_ / unit_legs(alpha_, theta0(theta1), theta1).y; }

  /// The radius falls as θ₁ grows (section 5.2), so one search serves symmetric and unsymmetric blends.
  [[nodiscard]] double theta1_for(double wanted) const {
    return find_root([&](double theta1) { return radius(theta1) - wanted; }, 0, largest_theta1_);
  }

 private:
  [[nodiscard]] double imbalance(double theta0, double theta1) const {
    const Vec2 legs = unit_legs(alpha_, theta0, theta1);
    return legs.x * h_ - legs.y * g_;
  }

  double alpha_;
  double h_;
  double g_ = 0;
  double largest_theta1_ = 0;
};

double chosen_theta1(const Blend& blend, const VertexBlend& range, const ArcInsertion& arc, const std::string& vertex) {
  if (arc.radius.has_value() == arc.angle.has_value())
    fail("the arc at {} needs a radius or an angle; give exactly one", vertex);
  if (arc.angle) {
    if (!(*arc.angle >= 0 && *arc.angle <= range.largest_angle)) {
      fail("an angle of {:g}° cannot be had at {}; give one from 0 to {:.6g}°", degrees(*arc.angle), vertex,
           degrees(range.largest_angle));
    }
    return *arc.angle;
  }
  constexpr double printed_digits = 1e-5;  // so that the range in the message is itself accepted
  if (!(*arc.radius >= range.smallest_radius * (1 - printed_digits) &&
        *arc.radius <= range.largest_radius * (1 + printed_digits))) {
    fail("a radius of {:g} cannot be had at {}; give one from {:.6g} to {:.6g}, or move the control points",
         *arc.radius, vertex, range.smallest_radius, range.largest_radius);
  }
  return blend.theta1_for(*arc.radius);
}

void append_straight(ClothoidPolyline& out, Vec2 from, Vec2 to) {
  if (distance(from, to) > 1e-12 * norm(from))
    out.parts.push_back({from, angle_of(to - from), 0, 0, distance(from, to)});
}

void append_blend(ClothoidPolyline& out, const std::vector<Vec2>& control, std::size_t index, Vec2 from, Vec2 to,
                  double tau, const ArcInsertion* arc) {
  const Vec2 vertex = control[index];
  const double turn = turn_between(vertex - from, to - vertex);
  const double alpha = std::abs(turn);
  constexpr double collinear = 1e-7;  // radians; the blend's equations are all noise below it
  if (alpha < collinear) {
    if (arc != nullptr)
      fail("the polyline runs straight through {}, so no arc fits there; remove the arc", point_name(control, index));
    append_straight(out, from, to);
    out.vertices.push_back({index, infinity, infinity, 0});
    return;
  }
  const double before = distance(from, vertex);
  const double after = distance(vertex, to);
  const Blend blend(alpha, std::max(before, after), std::min(before, after), tau);
  VertexBlend range{index, blend.radius(blend.largest_theta1()), blend.radius(0), blend.largest_theta1()};
  double turn_out =
      arc != nullptr ? chosen_theta1(blend, range, *arc, point_name(control, index)) : blend.largest_theta1();
  double turn_in = blend.theta0(turn_out);
  const double radius = range.smallest_radius = blend.radius(turn_out);
  if (before < after) std::swap(turn_in, turn_out);

  Clothoid part{lerp(vertex, from, std::min(1.0, blend.g() / before)), angle_of(vertex - from)};
  append_straight(out, from, part.start);
  const double k = std::copysign(1 / radius, turn);
  const auto extend = [&](double length, double start_curvature, double end_curvature) {
    if (length <= 1e-12 * radius) return;
    part = {part.end(), part.end_heading(), start_curvature, (end_curvature - start_curvature) / length, length};
    out.parts.push_back(part);
  };
  extend(2 * turn_in * radius, 0, k);
  extend((alpha - turn_in - turn_out) * radius, k, k);
  extend(2 * turn_out * radius, k, 0);
  if (blend.g() < after) append_straight(out, lerp(vertex, to, blend.g() / after), to);
  out.vertices.push_back(range);
}

}  // namespace

ClothoidPolyline clothoid_polyline(const std::vector<Vec2>& control, const PolylineOptions& options) {
  if (!(options.tau >= 0 && options.tau < 1)) fail("`tau` is {}; give a number from 0 to under 1", options.tau);
  const std::vector<Vec2> points = checked_control_points(control, options.closed);
  const std::size_t count = points.size();
  std::map<std::size_t, const ArcInsertion*> arcs;
  for (const ArcInsertion& arc : options.arcs) {
    if (arc.vertex >= count || (!options.closed && (arc.vertex == 0 || arc.vertex == count - 1))) {
      fail("there is no bend at vertex {}; the bends are vertices {} to {}", arc.vertex, options.closed ? 0 : 1,
           count - (options.closed ? 1 : 2));
    }
    if (!arcs.emplace(arc.vertex, &arc).second)
      fail("there are two arcs at {}; keep one", point_name(points, arc.vertex));
  }
  const auto joint = [&](std::size_t edge) {  // where one blend hands over to the next
    if (!options.closed && edge == 0) return points.front();
    if (!options.closed && edge == count - 2) return points.back();
    return 0.5 * (points[edge % count] + points[(edge + 1) % count]);
  };
  ClothoidPolyline result;
  if (count == 2) append_straight(result, points.front(), points.back());
  for (std::size_t i = 1; i <= (options.closed ? count : count - 2); ++i) {
    const auto arc = arcs.find(i % count);
    append_blend(result, points, i % count, joint(i - 1), joint(i), options.tau,
                 arc == arcs.end() ? nullptr : arc->second);
  }
  return result;
}

}  // namespace arcpost
