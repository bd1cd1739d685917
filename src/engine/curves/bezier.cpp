#include "engine/curves/bezier.hpp"

#include <array>

#include "engine/geometry/vec3.hpp"

namespace arcpost {
namespace {

constexpr std::size_t most_points = 64;  // above the ceiling of the limit on the degree

/// Homogeneous coordinates, relative to the first point so that far-off curves keep their digits.
Vec3 homogeneous(const ControlNet& net, std::size_t i) {
  const double weight = net.weights.empty() ? 1 : net.weights[i];
  const Vec2 point = net.points[i] - net.points[0];
  return {weight * point.x, weight * point.y, weight};
}

/// The point and its first three derivatives. De Casteljau's last rows hold the differences that these need.
std::array<Vec2, 4> jet(const ControlNet& net, double t) {
  thread_local std::array<Vec3, most_points> row;
  const std::size_t degree = net.points.size() - 1;
  for (std::size_t i = 0; i <= degree; ++i) row.at(i) = homogeneous(net, i);
  const auto n = static_cast<double>(degree);
  Vec3 d1;
  Vec3 d2;
  Vec3 d3;
  for (std::size_t left = degree; left > 0; --left) {
    if (left == 3) d3 = (n * (n - 1) * (n - 2)) * (row[3] - row[0] - 3 * (row[2] - row[1]));
    if (left == 2) d2 = (n * (n - 1)) * ((row[2] - row[1]) - (row[1] - row[0]));
    if (left == 1) d1 = n * (row[1] - row[0]);
    for (std::size_t i = 0; i < left; ++i) row[i] = (1 - t) * row[i] + t * row[i + 1];
  }
  const double w = row[0].z;
  const Vec2 point = row[0].xy() / w;
  const Vec2 first = (d1.xy() - d1.z * point) / w;
  const Vec2 second = (d2.xy() - 2 * d1.z * first - d2.z * point) / w;
  const Vec2 third = (d3.xy() - 3 * d1.z * second - 3 * d2.z * first - d3.z * point) / w;
  return {t == 1 ? net.points.back() : net.points[0] + point, first, second, third};
}

}  // namespace

CurvePoint Bezier::at(double t) const {
  const std::array<Vec2, 4> values = jet(net_, t);
  return {values[0], values[1]};
}

Derivatives Bezier::derivatives(double t) const {
  const std::array<Vec2, 4> values = jet(net_, t);
  return {values[1], values[2], values[3]};
}

CurvePtr make_bezier(ControlNet net) {
  const std::vector<Vec2>& points = net.points;
  if (points.size() == 4 && net.weights.empty())
    return std::make_shared<Cubic>(std::array{points[0], points[1], points[2], points[3]});
  return std::make_shared<Bezier>(std::move(net));
}

Derivatives Cubic::derivatives(double t) const {
  const std::array<Vec2, 4>& p = points_;
  const Vec2 a = p[1] - p[0];
  const Vec2 b = p[2] - p[1];
  const Vec2 c = p[3] - p[2];
  const double s = 1 - t;
  return {3 * (s * s * a + 2 * s * t * b + t * t * c), 6 * (s * (b - a) + t * (c - b)), 6 * (c - b - (b - a))};
}

int Bezier::plain_parts() const {
  // Three samples fix a cubic's velocity, which is a quadratic. Higher degrees and weights can hide more.
  const auto degree = static_cast<int>(net_.points.size()) - 1;
  if (degree <= 3 && net_.weights.empty()) return 1;
  return degree == 2 ? 2 : 2 * degree;
}

std::pair<ControlNet, ControlNet> halves(const ControlNet& net) {
  const std::size_t count = net.points.size();
  std::vector<Vec3> row;
  for (std::size_t i = 0; i < count; ++i) row.push_back(homogeneous(net, i));
  std::pair<ControlNet, ControlNet> result{net, net};
  const auto store = [&](ControlNet& half, std::size_t i, const Vec3& value) {
    half.points[i] = net.points[0] + value.xy() / value.z;
    if (!half.weights.empty()) half.weights[i] = value.z;
  };
  for (std::size_t left = count - 1; left > 0; --left) {
    for (std::size_t i = 0; i < left; ++i) row[i] = 0.5 * (row[i] + row[i + 1]);
    store(result.first, count - left, row[0]);
    store(result.second, left - 1, row[left - 1]);
  }
  return result;
}

}  // namespace arcpost
