#include <utility>

#include "app/commands/sketch_data.hpp"
#include "base/error.hpp"
#include "base/limits.hpp"
#include "engine/curves/cornu.hpp"
#include "engine/curves/follow.hpp"
#include "engine/curves/nurbs.hpp"
#include "engine/curves/sample.hpp"
#include "engine/curves/spirals.hpp"

namespace arcpost {
namespace {

void require(bool holds, std::string_view what) {
  if (!holds) fail("a sketch needs {}; check the numbers that it is given", what);
}

void check_points(const std::vector<Vec2>& points) {
  for (const Vec2 point : points) Limits().check(Limit::coordinate, norm(point));
}

void check_turn(double turn) {
  constexpr double least_turn = 1e-9;
  require(std::abs(turn) >= least_turn, "a turn that is not 0");
  Limits().check(Limit::turns, std::abs(turn) / (2 * pi));
}

bool is_a_size(double value) { return value > same_point && value < Limits()[Limit::coordinate]; }

void reach(Sketch::Data& data, Vec2 point) {
  check_points({point});
  if (data.start) append_line(data.pieces, data.end, point);
  data.start = data.start.value_or(point);
  data.end = point;
}

void add_in_place(Sketch::Data& data, const Pieces& pieces) {
  if (pieces.empty()) return;
  Limits().check(Limit::coordinate, rough_bounds(pieces).reach());
  reach(data, pieces.front().start());
  data.pieces.insert(data.pieces.end(), pieces.begin(), pieces.end());
  data.end = pieces.back().end();
  data.heading = angle_of(pieces.back().end_heading());
}

void add_from_here(Sketch::Data& data, const CurvePtr& curve, bool mirrored) {
  Pieces own;
  append_curve(own, curve);
  Pieces placed;
  append_transformed(placed, own,
                     Affine::shift(data.end) * Affine::rotation(data.heading) * Affine::scale(1, mirrored ? -1 : 1) *
                         Affine::rotation(-angle_of(own.front().start_heading())) *
                         Affine::shift(-own.front().start()));
  add_in_place(data, placed);
}

}  // namespace

Pieces Sketch::Data::all_pieces(double tolerance) const {
  constexpr double fineness = 0.005;  // of the tolerance: a quarter of the share that is set aside
  Pieces all;
  auto next = pieces.begin();
  for (const Function& own : functions) {
    const auto place = pieces.begin() + static_cast<std::ptrdiff_t>(own.place);
    all.insert(all.end(), std::exchange(next, place), place);
    append_function(all, own.point_at, own.from, own.to, own.steps, std::max(following_accuracy, fineness * tolerance));
  }
  all.insert(all.end(), next, pieces.end());
  return all;
}

Sketch::Sketch() : data_(std::make_shared<Data>()) {}

Sketch::Sketch(Vec2 start, double heading) : Sketch() {
  require(std::isfinite(heading), "a heading");
  reach(own_data(), start);
  own_data().heading = heading;
}

Sketch::Data& Sketch::own_data() {
  // Copies share their data until one of them changes.
  if (data_.use_count() != 1) data_ = std::make_shared<Data>(data_ ? *data_ : Data{});
  return *std::const_pointer_cast<Data>(data_);
}

Sketch& Sketch::line_to(Vec2 end) { return polyline({own_data().end, end}); }

Sketch& Sketch::arc(double radius, double turn) {
  require(is_a_size(radius), "a radius above 0");
  return arc_about(own_data().end + std::copysign(radius, turn) * left_of(direction(data_->heading)), turn);
}

Sketch& Sketch::arc_about(Vec2 centre, double sweep) {
  const Vec2 from = own_data().end - centre;
  require(is_a_size(norm(from)), "an arc's centre away from its start");
  check_turn(sweep);
  Pieces pieces;
  append_arc(pieces, centre, norm(from), angle_of(from), sweep);
  add_in_place(own_data(), pieces);
  return *this;
}

Sketch& Sketch::bezier(const std::vector<Vec2>& points, const std::vector<double>& weights) {
  std::vector<Vec2> all{own_data().end};
  all.insert(all.end(), points.begin(), points.end());
  return nurbs(static_cast<int>(points.size()), all, {}, weights);
}

Sketch& Sketch::spiral(SpiralKind kind, double turn, double end_curvature) {
  check_turn(turn);
  require(is_a_size(1 / end_curvature), "a curvature above 0, as the turn gives the direction");
  if (kind == SpiralKind::clothoid)
    return cornu({2 * std::abs(turn) / end_curvature, 0, std::copysign(end_curvature, turn)});
  const auto polynomial = static_cast<PolynomialSpiral>(kind);
  require(std::abs(turn) < largest_turn(polynomial), "a smaller turn for this kind of spiral");
  add_from_here(own_data(), polynomial_spiral(polynomial, std::abs(turn), end_curvature), turn < 0);
  return *this;
}

Sketch& Sketch::log_spiral(double turn, double start_curvature, double end_curvature) {
  check_turn(turn);
  require(is_a_size(1 / start_curvature) && is_a_size(1 / end_curvature),
          "curvatures above 0, as the turn gives the direction");
  add_from_here(own_data(), logarithmic_spiral(std::abs(turn), start_curvature, end_curvature), turn < 0);
  return *this;
}

Sketch& Sketch::cornu(const CornuSpiral& spiral) {
  constexpr double most_uneven = 1e6;
  require(is_a_size(spiral.length) && spiral.shape + 1 >= 1 / most_uneven && spiral.shape <= most_uneven,
          "a length above 0 and a shape above -1");
  Limits().check(Limit::turns, turn_bound(spiral) / (2 * pi));
  Pieces pieces;
  append_cornu(pieces, spiral, own_data().end, data_->heading);
  add_in_place(own_data(), pieces);
  return *this;
}

Sketch& Sketch::archimedean_spiral(double a, double m, double from, double to) {
  require(is_a_size(a) && m >= 0.1 && m <= 10 && from >= 0 && to >= 0,
          "a above 0, m from 0.1 to 10, and angles from 0");
  check_turn(to - from);
  add_from_here(own_data(), arcpost::archimedean_spiral(a, m, from, to), false);
  return *this;
}

Sketch& Sketch::involute(double base_radius, double from, double to) {
  require(is_a_size(base_radius) && from >= 0 && to >= 0, "a radius above 0, and angles from 0");
  check_turn(to - from);
  add_from_here(own_data(), arcpost::involute(base_radius, from, to), false);
  return *this;
}

Sketch& Sketch::nurbs(int degree, const std::vector<Vec2>& points, const std::vector<double>& knots,
                      const std::vector<double>& weights) {
  const auto is_finite = [](double value) { return std::isfinite(value); };
  require(degree >= 1 && std::ranges::all_of(knots, is_finite) && std::ranges::all_of(weights, is_finite),
          "a degree from 1, and knots and weights that are numbers");
  Limits().check(Limit::degree, degree);
  check_points(points);
  Pieces pieces;
  append_nurbs(pieces, {static_cast<std::size_t>(degree), points, knots, weights});
  add_in_place(own_data(), pieces);
  return *this;
}

Sketch& Sketch::clothoids(const std::vector<Clothoid>& parts) {
  for (const Clothoid& part : parts) {
    if (part.length >= 0 && part.length <= same_point) continue;
    require(std::isfinite(part.heading), "a heading");
    reach(own_data(), part.start);
    own_data().heading = part.heading;
    cornu({part.length, part.curvature, part.end_curvature()});
  }
  return *this;
}

Sketch& Sketch::polyline(const std::vector<Vec2>& points) {
  check_points(points);
  Pieces pieces;
  for (std::size_t i = 1; i < points.size(); ++i) append_line(pieces, points[i - 1], points[i]);
  add_in_place(own_data(), pieces);
  return *this;
}

Sketch& Sketch::through(const std::vector<Vec2>& points, const SplineOptions& options) {
  check_points(points);
  return clothoids(clothoid_spline(points, options));
}

Sketch& Sketch::arcs(const std::vector<Arc>& fitted) {
  for (const Arc& part : fitted) {
    require(std::abs(part.sweep) < 2 * pi, "arcs of under a whole turn");
    check_points({part.start, part.end});
    Pieces pieces;
    append_segment(pieces, {part.start, part.end, std::tan(part.sweep / 4)});
    add_in_place(own_data(), pieces);
  }
  return *this;
}

Sketch& Sketch::equation(const std::string& x, const std::string& y, double from, double to,
                         const std::map<std::string, double>& constants) {
  require(std::isfinite(to - from), "a range of numbers");
  const Constants known(constants.begin(), constants.end());
  Pieces pieces;
  append_equation(pieces, {Formula(x, known), Formula(y, known), from, to}, Limits()[Limit::coordinate]);
  add_in_place(own_data(), pieces);
  own_data().is_followed = true;
  return *this;
}

Sketch& Sketch::function(std::function<Vec2(double)> point_at, double from, double to, double smallest_feature) {
  require(point_at && std::isfinite(to - from) && from != to && smallest_feature >= 0,
          "a function, its range, and a feature of 0 or more");
  constexpr double usual_steps = 200;
  constexpr double last_step = 1e-7;  // of the range, to find the heading that it ends with
  Data& data = own_data();
  check_points({point_at(to)});
  reach(data, point_at(from));
  data.end = point_at(to);
  data.heading = angle_of(data.end - point_at(std::lerp(to, from, last_step)));
  data.functions.push_back({data.pieces.size(), std::move(point_at), from, to,
                            smallest_feature > 0 ? std::abs(to - from) / smallest_feature : usual_steps});
  data.is_followed = true;
  return *this;
}

Sketch& Sketch::close() {
  const std::optional<Vec2> start = own_data().start;
  return start ? line_to(*start) : *this;
}

}  // namespace arcpost
