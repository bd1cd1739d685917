#include "support/oracle.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <sstream>

#include "app/system/linuxcnc.hpp"
#include "support/workspace.hpp"

namespace arcpost::test {
namespace {

double sweep_of(const Motion& arc, int turns) {
  const Vec2 start = arc.plane.flat(arc.from) - arc.centre;
  const Vec2 end = arc.plane.flat(arc.to) - arc.centre;
  const double sense = turns > 0 ? 1 : -1;
  double angle = sense * (std::atan2(end.y, end.x) - std::atan2(start.y, start.x));
  while (angle <= 0) angle += 2 * pi;
  return sense * (angle + 2 * pi * (std::abs(turns) - 1));
}

std::vector<double> numbers_in(std::string text) {
  std::replace(text.begin(), text.end(), ',', ' ');
  std::istringstream stream(text);
  std::vector<double> numbers;
  for (double number = 0; stream >> number;) numbers.push_back(number);
  return numbers;
}

}  // namespace

Vec3 Motion::at(double fraction) const {
  if (sweep == 0) return from + fraction * (to - from);
  const Vec2 start = plane.flat(from) - centre;
  const double radius = (1 - fraction) * norm(start) + fraction * distance(plane.flat(to), centre);
  return plane.lifted(centre + radius * direction(angle_of(start) + fraction * sweep),
                      from[plane.normal] + fraction * (to[plane.normal] - from[plane.normal]));
}

double Motion::length() const {
  return sweep == 0 ? distance(from.xy(), to.xy()) : std::abs(sweep) * distance(plane.flat(from), centre);
}

double Motion::distance_to(Vec2 point) const {
  double fraction =
      from.xy() == to.xy() ? 0 : dot(point - from.xy(), to.xy() - from.xy()) / norm_squared(to.xy() - from.xy());
  if (sweep != 0) fraction = 0.5 + turn_between(at(0.5).xy() - centre, point - centre) / sweep;
  return distance(point, at(std::clamp(fraction, 0.0, 1.0)).xy());
}

Vec2 Motion::heading(double fraction) const {
  return unit(sweep == 0 ? to.xy() - from.xy() : sweep * left_of(at(fraction).xy() - centre));
}

std::vector<Motion> motions_in(const std::string& program) {
  std::vector<Motion> motions;
  Motion motion;
  double scale = 1;
  std::istringstream lines(program);
  for (std::string line; std::getline(lines, line);) {
    if (line.find("G20") != std::string::npos && line[0] == 'G') scale = 25.4;
    std::map<char, double> words;
    std::istringstream stream(line.substr(0, line.find_first_of("(;")));
    for (std::string word; stream >> word;) words[word[0]] = std::strtod(word.c_str() + 1, nullptr);
    if (!words.contains('G') || words['G'] > 3) continue;
    motion.from = motion.to;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (words.contains("XYZ"[axis])) motion.to[axis] = scale * words["XYZ"[axis]];
    }
    if (words.contains('F')) motion.feed = scale * words['F'];
    motion.rapid = words['G'] == 0;
    motion.centre = motion.from.xy() + scale * Vec2{words['I'], words['J']};
    motion.sweep = words['G'] < 2 ? 0 : sweep_of(motion, words['G'] == 2 ? -1 : 1);
    motions.push_back(motion);
  }
  return motions;
}

std::vector<Motion> cuts_in(const std::string& program) {
  std::vector<Motion> cuts = motions_in(program);
  std::erase_if(cuts, [](const Motion& motion) { return !motion.cuts_sideways(); });
  return cuts;
}

Interpreted interpret(const std::string& program, const std::string& tools) {
  const Workspace folder;
  Limits limits;
  limits.set("interpreter-time=10");
  const InterpreterRun run = run_linuxcnc(
      {.program = folder.write("program.ngc", program), .tools = tools, .limits = limits, .keeps_calls = true});
  Interpreted result{run.accepted, run.message, {}, {}};
  Motion motion;
  double scale = 1;
  double rotation = 0;
  std::map<std::string, Vec3> offsets;
  std::istringstream lines(run.calls);
  for (std::string line; std::getline(lines, line);) {
    const std::size_t open = line.find('(');
    const std::size_t start = line.rfind(' ', open) + 1;
    const std::string call = line.substr(start, open - start);
    const std::vector<double> v = numbers_in(line.substr(open + 1));
    if (call == "USE_LENGTH_UNITS") scale = line.find("INCH") != std::string::npos ? 25.4 : 1;
    if (call == "SELECT_PLANE")
      motion.plane = line.find("XY") != std::string::npos
                         ? plane_xy
                         : (line.find("XZ") != std::string::npos ? plane_zx : plane_yz);
    if (call == "SET_G92_OFFSET") offsets[call] = scale * Vec3{v[0], v[1], v[2]};
    if (call == "SET_G5X_OFFSET") offsets[call] = scale * Vec3{v[1], v[2], v[3]};
    if (call == "SET_XY_ROTATION") rotation = radians(v[0]);
    if (call == "SELECT_TOOL") motion.tool = static_cast<int>(v[0]);
    if (line.find("COMMENT(\"operation ") != std::string::npos) ++motion.operation;
    if (call == "SET_FEED_RATE") motion.feed = scale * v[0];
    if (call != "STRAIGHT_FEED" && call != "ARC_FEED" && call != "SELECT_PLANE" && call != "SET_FEED_RATE")
      result.other_calls.push_back(line.substr(start));
    if (call != "STRAIGHT_FEED" && call != "ARC_FEED" && call != "STRAIGHT_TRAVERSE") continue;
    const Vec3 offset = offsets["SET_G92_OFFSET"] + offsets["SET_G5X_OFFSET"];
    motion.from = motion.to;
    motion.rapid = call == "STRAIGHT_TRAVERSE";
    motion.to =
        offset + scale * (call == "ARC_FEED" ? motion.plane.lifted({v[0], v[1]}, v[5]) : Vec3{v[0], v[1], v[2]});
    motion.centre = motion.plane.flat(offset) + scale * Vec2{v[2], v[3]};
    const Vec2 zero = offsets["SET_G5X_OFFSET"].xy();
    const auto turned = [&](Vec2 point) { return zero + rotated(point - zero, direction(rotation)); };
    if (rotation != 0) motion.to = plane_xy.lifted(turned(motion.to.xy()), motion.to.z);
    if (rotation != 0) motion.centre = turned(motion.centre);
    motion.sweep = call == "ARC_FEED" ? sweep_of(motion, static_cast<int>(v[4])) : 0;
    result.motions.push_back(motion);
  }
  return result;
}

Shape bezier_shape(std::vector<Vec2> points, std::vector<double> weights) {
  weights.resize(points.size(), 1);
  return [points = std::move(points), weights = std::move(weights)](double t) {
    // Bernstein's sum, by Horner's rule.
    Vec2 sum;
    double total = 0;
    double factor = 1;
    for (std::size_t i = 0; i < points.size(); ++i) {
      sum = (1 - t) * sum + factor * weights[i] * points[i];
      total = (1 - t) * total + factor * weights[i];
      factor *= t * static_cast<double>(points.size() - 1 - i) / static_cast<double>(i + 1);
    }
    return sum / total;
  };
}

Shape line_shape(Vec2 from, Vec2 to) {
  return [=](double t) { return lerp(from, to, t); };
}

Shape ellipse_shape(Vec2 centre, Vec2 radii, double from_degrees, double to_degrees) {
  return [=](double t) {
    const Vec2 way = direction(radians(from_degrees + t * (to_degrees - from_degrees)));
    return centre + Vec2{radii.x * way.x, radii.y * way.y};
  };
}

ShapeDistance::ShapeDistance(std::vector<Shape> shapes, int samples) : shapes_(std::move(shapes)) {
  for (const Shape& shape : shapes_) {
    std::vector<Vec2>& points = samples_.emplace_back(1, shape(0));
    double& longest = longest_step_.emplace_back(0);
    for (int i = 1; i <= samples; ++i) {
      points.push_back(shape(static_cast<double>(i) / samples));
      longest = std::max(longest, distance(points[i - 1], points[i]));
    }
  }
}

double ShapeDistance::operator()(Vec2 point) const {
  double least = 1e300;
  for (const std::vector<Vec2>& points : samples_) {
    for (const Vec2 sample : points) least = std::min(least, norm_squared(sample - point));
  }
  least = std::sqrt(least);
  for (std::size_t s = 0; s < shapes_.size(); ++s) {
    const std::vector<Vec2>& points = samples_[s];
    const auto steps = static_cast<double>(points.size() - 1);
    for (std::size_t i = 0; i + 1 < points.size(); ++i) {
      if (norm_squared(points[i] - point) > std::pow(least + longest_step_[s], 2)) continue;
      if (Motion{{points[i].x, points[i].y}, {points[i + 1].x, points[i + 1].y}}.distance_to(point) >
          least + 0.2 * longest_step_[s])
        continue;
      // Zoom in on the nearest of nine points, again and again.
      double best = (static_cast<double>(i) + 0.5) / steps;
      for (int level = 0; level < 11; ++level) {
        const double middle = best;
        const double width = std::ldexp(0.125 / steps, -2 * level);
        double nearest = 1e300;
        for (int k = -4; k <= 4; ++k) {
          const double t = std::clamp(middle + k * width, 0.0, 1.0);
          const double away = norm_squared(shapes_[s](t) - point);
          if (away < nearest) best = t;
          nearest = std::min(nearest, away);
        }
        least = std::min(least, std::sqrt(nearest));
      }
    }
  }
  return least;
}

double distance_to_cuts(const std::vector<Motion>& cuts, Vec2 point) {
  double least = 1e300;
  for (const Motion& cut : cuts) least = std::min(least, norm_squared(point - cut.from.xy()));
  least = std::sqrt(least);
  for (const Motion& cut : cuts) {
    if (distance(point, cut.from.xy()) <= least + cut.length()) least = std::min(least, cut.distance_to(point));
  }
  return least;
}

double deviation(const std::vector<Motion>& cuts, const std::vector<Shape>& shapes, int samples) {
  double worst = 0;
  for (const Shape& shape : shapes) {
    for (int i = 0; i <= samples; ++i)
      worst = std::max(worst, distance_to_cuts(cuts, shape(static_cast<double>(i) / samples)));
  }
  const ShapeDistance distance_to_shapes(shapes, samples);
  for (const Motion& cut : cuts) {
    for (const double fraction : {0.0, 0.25, 0.5, 0.75, 1.0})
      worst = std::max(worst, distance_to_shapes(cut.at(fraction).xy()));
  }
  return worst;
}

int kinks(const std::vector<Motion>& cuts) {
  const auto lever = [](const Motion& cut) {
    return cut.sweep == 0 ? cut.length() : std::min(cut.length(), distance(cut.from.xy(), cut.centre));
  };
  int count = 0;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    const double turn = std::abs(turn_between(cuts[i - 1].heading(1), cuts[i].heading(0)));
    count += cuts[i - 1].to.xy() == cuts[i].from.xy() &&
                     turn > radians(1) + 4e-4 / std::min(lever(cuts[i - 1]), lever(cuts[i]))
                 ? 1
                 : 0;
  }
  return count;
}

}  // namespace arcpost::test
