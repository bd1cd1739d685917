#include "engine/curves/cam.hpp"

#include <tuple>

#include "base/error.hpp"
#include "base/text.hpp"
#include "engine/curves/follow.hpp"

namespace arcpost {
namespace {

/// Where the follower touches, in its own frame: x along its line, and y towards the larger angles.
struct Contact {
  Vec2 edge;
  /// The roller's centre, or the knife's tip.
  Vec2 pitch;
  double pressure_angle;
  /// Negative where the edge would have to turn back; infinite where it is hollow.
  double radius;
};

Contact contact_of(const Cam& cam, const Lift& lift) {
  if (cam.is_flat) {
    const Vec2 edge{cam.base_radius + lift.height, lift.velocity};
    return {edge, edge, 0, edge.x + lift.acceleration};
  }
  const double prime = cam.base_radius + cam.roller_radius;
  const Vec2 pitch{std::sqrt(prime * prime - cam.offset * cam.offset) + lift.height, cam.offset};
  const Vec2 first{lift.velocity - cam.offset, pitch.x};
  const Vec2 second{lift.acceleration - pitch.x, 2 * lift.velocity - cam.offset};
  const double curvature = cross(first, second) / std::pow(norm(first), 3);
  return {pitch + cam.roller_radius * left_of(unit(first)), pitch, std::atan2(std::abs(first.x), first.y),
          curvature > 0 ? 1 / curvature - cam.roller_radius : infinity};
}

[[noreturn]] void refuse_undercut(double angle, std::string_view remedy) {
  fail("the follower undercuts the cam at {}°; {}", plain_number(degrees(angle), 1), remedy);
}

CamFacts measure(const Cam& cam) {
  CamFacts facts{.least_radius = infinity};
  for (const LiftSpan& span : cam.spans) {
    constexpr int looks = 200;
    for (int look = 0; look <= looks; ++look) {
      const double angle = std::lerp(span.from, span.to, 1.0 * look / looks);
      const Contact contact = contact_of(cam, span.at(angle));
      if (!(contact.edge.x > 0))
        fail("at {}° the lift takes the edge past the cam's centre; give a larger `base_radius`",
             plain_number(degrees(angle), 1));
      if (contact.pressure_angle > facts.pressure_angle)
        std::tie(facts.pressure_angle, facts.pressure_at) = std::tie(contact.pressure_angle, angle);
      if (contact.radius < facts.least_radius)
        std::tie(facts.least_radius, facts.least_radius_at) = std::tie(contact.radius, angle);
    }
  }
  if (facts.least_radius <= 0)
    refuse_undercut(facts.least_radius_at, cam.is_flat
                                               ? "give a larger `base_radius`, or a longer angle"
                                               : "give a larger `base_radius`, a smaller roller or a longer angle");
  return facts;
}

}  // namespace

CamFacts append_cam(Pieces& pieces, const Cam& cam) {
  CamFacts facts = measure(cam);
  for (std::size_t i = 0; i < cam.spans.size(); ++i) {
    const LiftSpan& span = cam.spans[i];
    const auto edge_at = [&](double angle) { return rotated(contact_of(cam, span.at(angle)).edge, direction(angle)); };
    const Vec2 start = edge_at(span.from);
    span.is_a_dwell ? append_arc(pieces, {}, norm(start), angle_of(start), span.to - span.from)
                    : append_function(pieces, edge_at, span.from, span.to, 1);
    // A step in the velocity is a corner for the follower. It can go into one, and not round one.
    const LiftSpan& next = cam.spans[(i + 1) % cam.spans.size()];
    const double step = next.at(next.from).velocity - span.at(span.to).velocity;
    constexpr double no_step = 1e-7;  // mm a radian
    if (step < -no_step && (cam.is_flat || cam.roller_radius > 0))
      refuse_undercut(span.to, "its velocity drops at once there, so use a smooth law or the follower knife");
    if (step < -no_step) std::tie(facts.least_radius, facts.least_radius_at) = std::pair(0.0, span.to);
    if (step <= no_step) continue;
    const Contact before = contact_of(cam, span.at(span.to));
    const Vec2 after = contact_of(cam, next.at(next.from)).edge;
    const double turn = cam.is_flat ? 0 : turn_between(before.edge - before.pitch, after - before.pitch);
    append_segment(pieces, {edge_at(span.to), rotated(after, direction(span.to)), std::tan(turn / 4)});
  }
  return facts;
}

}  // namespace arcpost
