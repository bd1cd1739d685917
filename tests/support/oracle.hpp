#pragma once

#include <functional>
#include <string>
#include <vector>

#include "arcpost/geometry/vec2.hpp"
#include "engine/geometry/vec3.hpp"

// Measures programs with none of the product's reading or geometry: only its point types are shared.
namespace arcpost::test {

/// One move, in mm.
struct Motion {
  Vec3 from{};
  Vec3 to{};
  bool rapid = false;
  double feed = 0;
  /// 0 for a line.
  double sweep = 0;
  Plane plane{};
  Vec2 centre{};
  /// Only from `interpret`: the tool in the spindle, and how many operations have opened with their comment.
  int tool = 0;
  int operation = 0;

  [[nodiscard]] Vec3 at(double fraction) const;
  [[nodiscard]] double length() const;
  /// From above; for lines and arcs in XY.
  [[nodiscard]] double distance_to(Vec2 point) const;
  [[nodiscard]] Vec2 heading(double fraction) const;
  [[nodiscard]] bool cuts_sideways() const { return !rapid && (sweep != 0 || from.xy() != to.xy()); }
};

/// Of the plain absolute G-code that `convert` writes with incremental centres.
std::vector<Motion> motions_in(const std::string& program);
std::vector<Motion> cuts_in(const std::string& program);

struct Interpreted {
  bool accepted;
  std::string message;
  std::vector<Motion> motions;
  /// Every call that is not a feed move or a change of plane.
  std::vector<std::string> other_calls;
};

/// As LinuxCNC's own interpreter runs it.
Interpreted interpret(const std::string& program, const std::string& tools = {});

/// A curve over the parameters 0 to 1.
using Shape = std::function<Vec2(double)>;

Shape bezier_shape(std::vector<Vec2> points, std::vector<double> weights = {});
Shape line_shape(Vec2 from, Vec2 to);
Shape ellipse_shape(Vec2 centre, Vec2 radii, double from_degrees = 0, double to_degrees = 360);

/// Shapes sampled densely, with every near sample refined.
class ShapeDistance {
 public:
  explicit ShapeDistance(std::vector<Shape> shapes, int samples = 200);
  double operator()(Vec2 point) const;

 private:
  std::vector<Shape> shapes_;
  std::vector<std::vector<Vec2>> samples_;
  std::vector<double> longest_step_;
};

double distance_to_cuts(const std::vector<Motion>& cuts, Vec2 point);

/// The greatest distance between the cuts and the shapes, both ways.
double deviation(const std::vector<Motion>& cuts, const std::vector<Shape>& shapes, int samples = 200);

/// Joints that turn by over 1°, beyond what printing to 0.0001 mm explains.
int kinks(const std::vector<Motion>& cuts);

}  // namespace arcpost::test
