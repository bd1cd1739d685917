#include "engine/curves/piece.hpp"

#include <algorithm>
#include <optional>

#include "engine/curves/bezier.hpp"

namespace arcpost {
namespace {

ControlNet mapped(ControlNet net, const Affine& map) {
  for (Vec2& point : net.points) point = map(point);
  return net;
}

ControlNet backwards(ControlNet net) {
  std::reverse(net.points.begin(), net.points.end());
  std::reverse(net.weights.begin(), net.weights.end());
  return net;
}

std::optional<ControlNet> net_of(const Piece& piece) {
  if (piece.is_exact() || piece.curve->control_points().empty()) return std::nullopt;
  return std::move(piece.curve->as_beziers(0).front());
}

/// Another curve, moved and perhaps run backwards.
class PlacedCurve final : public Curve {
 public:
  PlacedCurve(CurvePtr curve, const Affine& map, bool reversed)
      : curve_(std::move(curve)), map_(map), reversed_(reversed) {}

  [[nodiscard]] CurvePoint at(double t) const override {
    const CurvePoint local = curve_->at(reversed_ ? 1 - t : t);
    return {map_(local.point), sense() * map_.vector(local.velocity)};
  }
  [[nodiscard]] Derivatives derivatives(double t) const override {
    const Derivatives d = curve_->derivatives(reversed_ ? 1 - t : t);
    return {sense() * map_.vector(d.first), map_.vector(d.second), sense() * map_.vector(d.third)};
  }
  [[nodiscard]] int plain_parts() const override { return curve_->plain_parts(); }
  [[nodiscard]] std::vector<ControlNet> as_beziers(double tolerance) const override {
    std::vector<ControlNet> nets = curve_->as_beziers(tolerance / norm(map_.x_axis));
    for (ControlNet& net : nets) net = mapped(reversed_ ? backwards(net) : net, map_);
    if (reversed_) std::reverse(nets.begin(), nets.end());
    return nets;
  }

 private:
  [[nodiscard]] double sense() const { return reversed_ ? -1 : 1; }

  CurvePtr curve_;
  Affine map_;
  bool reversed_;
};

/// Whether the control points lie on the chord, in order.
bool is_straight(const ControlNet& net) {
  const Vec2 axis = unit(net.points.back() - net.points.front());
  double reached = 0;
  for (const Vec2 point : net.points) {
    const Vec2 local =
        axis == Vec2{} ? Vec2{0, distance(point, net.points.front())} : in_frame(point - net.points.front(), axis);
    if (!(std::abs(local.y) <= same_point && local.x >= reached - same_point)) return false;
    reached = local.x;
  }
  return true;
}

/// CAD programs save circles as rational quadratics; a bore should stay a circle.
std::optional<Segment> as_circular_arc(const ControlNet& net) {
  if (net.points.size() != 3 || net.weights.empty() || net.points[0] == net.points[2]) return std::nullopt;
  const Bezier bezier(net);
  const Segment arc = Segment::through(net.points[0], bezier.at(0.5).point, net.points[2]);
  // Two conics that share five points are the same.
  const bool matches =
      arc.distance_to(bezier.at(0.2).point) <= same_point && arc.distance_to(bezier.at(0.8).point) <= same_point;
  return matches && std::abs(arc.bulge) < 1 && distance(arc.start_direction(), bezier.heading(0, 1)) < 1e-6
             ? std::optional(arc)
             : std::nullopt;
}

/// Rounding must not turn exactly four quarters into five parts.
int parts_of(double sweep, double largest) {
  return std::max(1, static_cast<int>(std::ceil(std::abs(sweep) / largest - 1e-9)));
}

class CurvePart : public Curve {
 public:
  CurvePart(CurvePtr whole, double from, double to) : whole_(std::move(whole)), from_(from), span_(to - from) {}

  [[nodiscard]] CurvePoint at(double t) const override {
    const CurvePoint point = whole_->at(from_ + t * span_);
    return {point.point, span_ * point.velocity};
  }
  [[nodiscard]] Derivatives derivatives(double t) const override {
    const Derivatives whole = whole_->derivatives(from_ + t * span_);
    return {span_ * whole.first, span_ * span_ * whole.second, span_ * span_ * span_ * whole.third};
  }
  [[nodiscard]] int plain_parts() const override {
    return static_cast<int>(std::ceil(std::abs(span_) * whole_->plain_parts()));
  }

 private:
  CurvePtr whole_;
  double from_;
  double span_;
};

}  // namespace

void append_line(Pieces& pieces, Vec2 from, Vec2 to) { append_segment(pieces, {from, to}); }

void append_segment(Pieces& pieces, const Segment& segment) {
  if (segment.chord() <= same_point && segment.sagitta() <= same_point) return;
  if (std::abs(segment.bulge) <= 1 + 1e-9) {
    pieces.push_back({segment.sagitta() <= same_point ? Segment{segment.start, segment.end} : segment});
    return;
  }
  // Past half a turn the end points say less and less about the circle.
  pieces.push_back({segment.part(0, 0.5)});
  pieces.push_back({segment.part(0.5, 1)});
}

void append_curve(Pieces& pieces, CurvePtr curve) {
  pieces.push_back({{curve->at(0).point, curve->at(1).point}, std::move(curve)});
}

void append_bezier(Pieces& pieces, ControlNet net) {
  const Segment chord{net.points.front(), net.points.back()};
  if (is_straight(net)) return append_segment(pieces, chord);
  if (!net.weights.empty()) {
    const auto [least, most] = std::minmax_element(net.weights.begin(), net.weights.end());
    // Unequal weights crowd the curve into a sliver of the parameter, where samples would miss it. Halving evens them
    // out.
    constexpr double even_enough = 8;
    if (*most > even_enough * *least) {
      auto [first, second] = halves(net);
      append_bezier(pieces, std::move(first));
      return append_bezier(pieces, std::move(second));
    }
    if (*most == *least) net.weights.clear();
  }
  if (const std::optional<Segment> arc = as_circular_arc(net)) return append_segment(pieces, *arc);
  pieces.push_back({chord, make_bezier(std::move(net))});
}

void append_ellipse(Pieces& pieces, const Affine& shape, double from, double sweep) {
  const bool circular = shape.keeps_circles();
  const int parts = parts_of(sweep, circular ? pi : pi / 2);
  const double step = sweep / parts;
  for (int i = 0; i < parts; ++i) {
    const Vec2 start = shape(direction(from + step * i));
    const Vec2 end = shape(direction(from + step * (i + 1)));
    const double weight = std::cos(step / 2);
    if (circular) {
      append_segment(pieces, {start, end, std::tan((shape.mirrors() ? -step : step) / 4)});
    } else {
      append_bezier(pieces, {{start, shape(direction(from + step * (i + 0.5)) / weight), end}, {1, weight, 1}});
    }
  }
}

void append_arc(Pieces& pieces, Vec2 centre, double radius, double from, double sweep) {
  append_ellipse(pieces, Affine::shift(centre) * Affine::scale(radius, radius), from, sweep);
}

std::vector<ControlNet> arc_as_beziers(const Segment& arc) {
  std::vector<ControlNet> nets;
  const int parts = parts_of(arc.sweep(), pi / 2);
  for (int i = 0; i < parts; ++i) {
    const Segment part = arc.part(static_cast<double>(i) / parts, static_cast<double>(i + 1) / parts);
    const double weight = std::cos(part.sweep() / 2);
    nets.push_back(
        {{part.start, part.start + (part.chord() / (2 * weight)) * part.start_direction(), part.end}, {1, weight, 1}});
  }
  return nets;
}

void append_part(Pieces& pieces, const CurvePtr& curve, double from, double to) {
  if (from != to) append_curve(pieces, from == 0 && to == 1 ? curve : std::make_shared<CurvePart>(curve, from, to));
}

void append_transformed(Pieces& pieces, std::span<const Piece> source, const Affine& map) {
  const bool keeps_circles = map.keeps_circles();
  for (const Piece& piece : source) {
    const Segment& segment = piece.segment;
    if (std::optional<ControlNet> net = net_of(piece)) {
      append_bezier(pieces, mapped(std::move(*net), map));
    } else if (piece.curve) {
      append_curve(pieces, std::make_shared<PlacedCurve>(piece.curve, map, false));
    } else if (segment.is_line() || keeps_circles) {
      append_segment(pieces, {map(segment.start), map(segment.end), map.mirrors() ? -segment.bulge : segment.bulge});
    } else {
      for (const ControlNet& part : arc_as_beziers(segment)) append_bezier(pieces, mapped(part, map));
    }
  }
}

void reverse(Pieces& pieces) {
  std::reverse(pieces.begin(), pieces.end());
  for (Piece& piece : pieces) {
    piece.segment = piece.segment.reversed();
    if (std::optional<ControlNet> net = net_of(piece)) {
      piece.curve = make_bezier(backwards(std::move(*net)));
    } else if (piece.curve) {
      piece.curve = std::make_shared<PlacedCurve>(piece.curve, Affine{}, true);
    }
  }
}

}  // namespace arcpost
