#include "arcpost/curves/clothoid.hpp"
#include "engine/curves/motion_law.hpp"
#include "support/workspace.hpp"

namespace arcpost::test {
namespace {

std::string cam_of(const std::string& keys, const std::string& law = "cycloidal", double angle = 120) {
  return one_path(
      fmt::format("{{type='cam', {0}, motion=[{{law='{1}', lift=9, angle={2}}}, {{law='dwell', angle={3}}}, "
                  "{{law='{1}', lift=-9, angle={2}}}, {{law='dwell', angle={3}}}]}}",
                  keys, law, angle, 180 - angle));
}

double cycloidal_lift(double degrees) {
  const double x = std::clamp((degrees < 180 ? degrees : 300 - degrees) / 120, 0.0, 1.0);
  return 9 * (x - std::sin(2 * pi * x) / (2 * pi));
}

/// How far out a roller on this line stands when it rests on the cuts.
double roller_height(const std::vector<Motion>& cuts, double angle, double radius, double offset) {
  double low = 0;
  double high = 100;
  const auto centre = [&](double height) { return rotated({height, offset}, direction(angle)); };
  while (distance_to_cuts(cuts, centre(high)) > radius + 0.5) high -= 0.25;
  for (low = high - 1; high - low > 1e-6;)
    (distance_to_cuts(cuts, centre((low + high) / 2)) > radius ? high : low) = (low + high) / 2;
  return high;
}

}  // namespace

TEST_CASE("Each motion law has its textbook peaks", "[curves]") {
  // Norton, Cam Design and Manufacturing Handbook: the factors for peak velocity and acceleration.
  for (const auto& [law, velocity, acceleration] :
       std::vector<std::tuple<MotionLaw, double, double>>{{MotionLaw::constant_velocity, 1, 0},
                                                          {MotionLaw::harmonic, 1.571, 4.935},
                                                          {MotionLaw::cycloidal, 2, 6.283},
                                                          {MotionLaw::modified_sine, 1.760, 5.528},
                                                          {MotionLaw::modified_trapezoid, 2, 4.888},
                                                          {MotionLaw::p345, 1.875, 5.774},
                                                          {MotionLaw::p4567, 2.188, 7.513}}) {
    Lift peak;
    constexpr double step = 1e-4;
    for (int i = 1; i < 10000; ++i) {
      const auto height = [&, own = law](int k) { return unit_rise(own, (i + k) * step).height; };
      const Lift lift = unit_rise(law, i * step);
      const Lift measured{0, (height(1) - height(-1)) / (2 * step),
                          (height(1) - 2 * height(0) + height(-1)) / (step * step)};
      peak = {std::max({peak.height, std::abs(lift.velocity - measured.velocity),
                        std::abs(lift.acceleration - measured.acceleration)}),
              std::max(peak.velocity, measured.velocity), std::max(peak.acceleration, measured.acceleration)};
    }
    CHECK(peak.height < 1e-4);
    CHECK(peak.velocity == Approx(velocity).margin(1e-3));
    CHECK(peak.acceleration == Approx(acceleration).margin(1e-3));
    CHECK(unit_rise(law, 1).height == Approx(1));
  }
}

TEST_CASE("A follower on the printed cam gives back the lift", "[curves]") {
  for (const double offset : {0.0, 5.0}) {
    const std::vector<Motion> cuts =
        cuts_in(convert_text("a.toml", cam_of(fmt::format("base_radius=25, roller_radius=6, offset={}", offset)),
                             "tolerance=2um")
                    .output);
    // Along its own line, the follower is off by the tolerance over the cosine of the pressure angle.
    for (int angle = 0; angle < 360; angle += 3)
      CHECK(roller_height(cuts, radians(angle), 6, offset) - std::sqrt(31 * 31 - offset * offset) ==
            Approx(cycloidal_lift(angle)).margin(0.002 / std::cos(radians(23))));
  }
  std::string lifts;
  for (int angle = 0; angle <= 360; angle += 2) lifts += fmt::format("[{}, {}], ", angle, cycloidal_lift(angle));
  for (const std::string& design : {cam_of("base_radius=25, follower='flat'"),
                                    one_path("{type='cam', base_radius=25, follower='flat', lifts=[" + lifts + "]}")}) {
    const std::vector<Motion> cuts = cuts_in(convert_text("a.toml", design, "tolerance=2um").output);
    for (int angle = 0; angle < 360; angle += 7) {
      double face = 0;
      for (const Motion& cut : cuts) {
        for (int i = 0; i <= 200; ++i) face = std::max(face, dot(cut.at(i / 200.0).xy(), direction(radians(angle))));
      }
      CHECK(face - 25 == Approx(cycloidal_lift(angle)).margin(0.0021));
    }
  }
}

TEST_CASE("A cam's pressure angle is reported, and undercutting is refused", "[curves]") {
  const Workspace folder;
  const auto facts = report_of(
      inspect(folder.write("a.toml", cam_of("base_radius=25, follower='knife'", "constant velocity"))))["paths"][0];
  CHECK(facts["cams"][0]["pressure_angle"] == Approx(degrees(std::atan(9 / radians(120) / 25))));
  CHECK(facts["closed"] == true);
  // For a harmonic rise, a flat follower's least radius is base + lift - lift (180° / angle)² / 2.
  const auto flat =
      report_of(inspect(folder.write("b.toml", cam_of("base_radius=25, follower='flat'", "harmonic", 90))));
  CHECK(flat["paths"][0]["cams"][0]["least_radius"] == Approx(16));
  CHECK_HAS(error_of([] { convert_text("a.toml", cam_of("base_radius=8, follower='flat'", "harmonic", 90)); }),
            "undercuts the cam at 90°");
  CHECK_HAS(error_of([] { convert_text("a.toml", cam_of("base_radius=10, roller_radius=12", "cycloidal", 30)); }),
            "undercuts the cam at ");
  CHECK_HAS(error_of([] { convert_text("a.toml", cam_of("base_radius=25, roller_radius=6", "constant-velocity")); }),
            "undercuts the cam at 120°");
}

TEST_CASE("Three clothoids join two poses with no jump in curvature", "[curves]") {
  Random random(18);
  for (unsigned i = 0; i < cases(500); ++i) {
    const CurvedPose start{random.point(50), random.between(-pi, pi), random.between(-0.3, 0.3)};
    const CurvedPose end{random.point(50), random.between(-pi, pi), random.pick({0.0, random.between(-0.3, 0.3)})};
    Vec2 at = start.point;
    double heading = start.heading;
    double curvature = start.curvature;
    for (const Clothoid& part : clothoid_transition(start, end)) {
      CHECK(part.curvature == Approx(curvature).margin(1e-12));
      constexpr int steps = 2000;
      const double step = part.length / steps;
      for (int k = 0; k < steps; ++k) {
        at += step * direction(heading + curvature * step / 2);
        heading += (curvature + part.sharpness * step / 2) * step;
        curvature += part.sharpness * step;
      }
    }
    CHECK(distance(at, end.point) < 0.01);
    CHECK(distance(direction(heading), direction(end.heading)) < 1e-9);
    CHECK(curvature == Approx(end.curvature).margin(1e-9));
  }
  const std::vector<Motion> cuts =
      cuts_in(convert_text("a.toml",
                           one_path("{type='clothoid', to=[60, 20], end_heading=0, start_radius=10, end_curvature=0}"),
                           "tolerance=1um")
                  .output);
  CHECK(cuts.front().length() / cuts.front().sweep == Approx(10).epsilon(0.15));
  CHECK(kinks(cuts) == 0);
}

TEST_CASE("A table of lifts that the spline overshoots gets a warning", "[curves]") {
  const auto warnings = [](const std::string& lifts) {
    return convert_text("a.toml", one_path("{type='cam', base_radius=25, follower='knife', lifts=" + lifts + "}"))
        .warnings;
  };
  CHECK_HAS(warnings("[[0, 0], [90, 0], [100, 2], [120, 8], [240, 8], [270, 0]]"),
            "overshoots the rows on each side by 8.5");
  CHECK(warnings("[0, 1.17, 4, 6.83, 8, 6.83, 4, 1.17]").empty());
}

}  // namespace arcpost::test
