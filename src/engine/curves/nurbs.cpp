#include "engine/curves/nurbs.hpp"

#include <algorithm>
#include <optional>

#include "base/error.hpp"
#include "engine/geometry/tridiagonal.hpp"
#include "engine/geometry/vec3.hpp"

namespace arcpost {
namespace {

void check(const Nurbs& nurbs) {
  const std::size_t count = nurbs.points.size();
  if (nurbs.knots.size() != count + nurbs.degree + 1) {
    fail("{} control points of degree {} need {} knots, not {}; mend the list", count, nurbs.degree,
         count + nurbs.degree + 1, nurbs.knots.size());
  }
  if (!std::is_sorted(nurbs.knots.begin(), nurbs.knots.end()))
    fail("a knot is smaller than the one before it; list them in rising order");
  if (nurbs.knots[nurbs.degree] == nurbs.knots[count]) fail("the knots leave the curve no length; let them rise");
  if (!std::isfinite(nurbs.knots.back() - nurbs.knots.front()))
    fail("the knots are too large to work with; scale them down");
  if (nurbs.weights.empty()) return;
  if (nurbs.weights.size() != count)
    fail("there are {} weights for {} control points; give one for each, the start point included",
         nurbs.weights.size(), count);
  const auto [least, most] = std::minmax_element(nurbs.weights.begin(), nurbs.weights.end());
  if (*least <= 0) fail("a weight is {}; every weight must be above 0", *least);
  constexpr double widest_ratio = 1e9;  // past it a double cannot tell the curve from its control polygon
  if (*most / widest_ratio > *least) fail("one weight is over a billion times another; bring them closer together");
}

/// The Bézier points of a span are the blossom's values at its two knots (Ramshaw), so unclamped and repeated knots
/// need no special case.
ControlNet span_net(const Nurbs& nurbs, std::size_t span) {
  const std::size_t degree = nurbs.degree;
  const std::size_t first = span - degree;
  ControlNet net;
  std::vector<Vec3> row(degree + 1);
  for (std::size_t at_end = 0; at_end <= degree; ++at_end) {
    for (std::size_t i = 0; i <= degree; ++i) {
      const Vec2 point = nurbs.points[first + i];
      row[i] = (nurbs.weights.empty() ? 1 : nurbs.weights[first + i]) * Vec3{point.x, point.y, 1};
    }
    for (std::size_t level = 1; level <= degree; ++level) {
      const double u = nurbs.knots[level <= at_end ? span + 1 : span];
      for (std::size_t i = degree; i >= level; --i) {
        const double share =
            (u - nurbs.knots[first + i]) / (nurbs.knots[span + i + 1 - level] - nurbs.knots[first + i]);
        row[i] = (1 - share) * row[i - 1] + share * row[i];
      }
    }
    net.points.push_back(row[degree].xy() / row[degree].z);
    if (!nurbs.weights.empty()) net.weights.push_back(row[degree].z);
  }
  return net;
}

}  // namespace

void append_nurbs(Pieces& pieces, Nurbs nurbs) {
  const std::size_t count = nurbs.points.size();
  if (count <= nurbs.degree)
    fail("degree {} needs at least {} control points, and there are {}; add points or lower the degree", nurbs.degree,
         nurbs.degree + 1, count);
  if (nurbs.knots.empty()) {
    for (std::size_t i = 0; i <= count + nurbs.degree; ++i)
      nurbs.knots.push_back(static_cast<double>(std::clamp(i, nurbs.degree, count)));
  }
  check(nurbs);
  if (!nurbs.weights.empty()) {
    const double most = *std::max_element(nurbs.weights.begin(), nurbs.weights.end());
    for (double& weight : nurbs.weights) weight /= most;
  }
  std::optional<Vec2> reached;
  for (std::size_t span = nurbs.degree; span < count; ++span) {
    if (nurbs.knots[span] == nurbs.knots[span + 1]) continue;
    ControlNet net = span_net(nurbs, span);
    if (reached && distance(*reached, net.points.front()) > same_point) {
      fail("the knot {} stands more than {} times, which tears the curve apart; repeat it less", nurbs.knots[span],
           nurbs.degree);
    }
    reached = net.points.back();
    append_bezier(pieces, std::move(net));
  }
}

void append_fit_point_spline(Pieces& pieces, std::vector<Vec2> points, bool closed, std::optional<Vec2> start_tangent,
                             std::optional<Vec2> end_tangent) {
  const auto same = [](Vec2 a, Vec2 b) { return distance(a, b) <= same_point; };
  points.erase(std::unique(points.begin(), points.end(), same), points.end());
  if (closed && points.size() > 1 && same(points.front(), points.back())) points.pop_back();
  const std::size_t count = points.size();
  if (count < 2) return;
  const auto chord = [&](std::size_t i) { return points[(i + 1) % count] - points[i % count]; };

  const auto slopes = [&](double Vec2::*axis) {
    std::vector<TridiagonalRow> rows;
    for (std::size_t i = 0; i < count; ++i) {
      const Vec2 before = chord(i + count - 1);
      const Vec2 after = chord(i);
      rows.push_back({norm(after), 2 * (norm(before) + norm(after)), norm(before),
                      3 * (norm(after) * unit(before).*axis + norm(before) * unit(after).*axis)});
    }
    if (!closed) {
      rows.front() = start_tangent ? TridiagonalRow{0, 1, 0, (*start_tangent).*axis}
                                   : TridiagonalRow{0, 2, 1, 3 * unit(chord(0)).*axis};
      rows.back() = end_tangent ? TridiagonalRow{0, 1, 0, (*end_tangent).*axis}
                                : TridiagonalRow{1, 2, 0, 3 * unit(chord(count - 2)).*axis};
    }
    return solve_tridiagonal(rows);
  };
  const std::vector<double> x = slopes(&Vec2::x);
  const std::vector<double> y = slopes(&Vec2::y);
  for (std::size_t i = 0; i < (closed ? count : count - 1); ++i) {
    const std::size_t next = (i + 1) % count;
    const double handle = norm(chord(i)) / 3;
    append_bezier(pieces, {{points[i], points[i] + handle * Vec2{x[i], y[i]},
                            points[next] - handle * Vec2{x[next], y[next]}, points[next]}});
  }
}

}  // namespace arcpost
