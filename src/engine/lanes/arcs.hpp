#pragma once

#include <limits>

#include "engine/lanes/lanes.hpp"
#include "engine/lanes/registers.hpp"

namespace arcpost::lanes {

/// The search's loops over arcs and nodes.
template <typename Processor>
struct ArcCode {
  using Points = PointsOf<Processor>;
  using Doubles = typename Points::Doubles;

  /// As seen from the circle's start: x ahead, and y to the left.
  static Points seen_from(const Leaving& circle, const Points& point) {
    return in_frame(point - Points::all(circle.x, circle.y), Points::all(circle.heading_x, circle.heading_y));
  }

  static void start_on(const NodeArrays& nodes, const Leaving& given, const ArcArrays& arcs, int first, int count) {
    const Leaving circle = given;
    const double k = circle.curvature;
    for (int i = first; i < first + count; i += Points::width) {
      Doubles node_x{};
      Doubles node_y{};
      for (int lane = 0; lane < Points::width; ++lane) {
        const int from = arcs.from[i + lane < first + count ? i + lane : i];
        node_x[lane] = nodes.x[from];
        node_y[lane] = nodes.y[from];
      }
      const Points local = seen_from(circle, {node_x, node_y});
      const Points towards{1 - k * local.y, k * local.x};
      const Doubles inverse = 1 / Processor::root(norm_squared(towards));
      const Points heading = inverse * towards;
      const Doubles x = local.x * inverse;
      // Two forms of one value, each exact where the other loses digits.
      const Doubles y =
          (heading.x > 0 ? x * heading.y : 1 - heading.x) / (heading.x > 0 ? 1 + heading.x : Doubles{} + k);
      const Points axis = Points::all(circle.heading_x, circle.heading_y);
      (Points::all(circle.x, circle.y) + rotated(Points{x, y}, axis)).store_at(arcs.x + i, arcs.y + i);
      rotated(heading, axis).store_at(arcs.heading_x + i, arcs.heading_y + i);
    }
  }

  /// From a pose, an arc is one number, its curvature. In units of the band, a node at (u, v) in the pose's frame is
  /// near enough for curvatures in 2(v ∓ 1) / (u² + v² - 1). The walk intersects these until nothing is left.
  template <typename Real>
  static void walk(const NodeArrays& nodes, const WalkLimits& limits, const ArcArrays& arcs, int batch) {
    constexpr int width = Processor::bytes / sizeof(Real);
    using Reals = typename VectorOf<Real, width>::Type;
    using Wide = typename VectorOf<double, width>::Type;
    // Measured from the batch's first arc, few digits are needed.
    const double origin_x = arcs.x[batch];
    const double origin_y = arcs.y[batch];
    const double scale = 1 / limits.band;
    int earliest = nodes.last;
    for (int i = batch; i < batch + walk_batch; ++i) earliest = arcs.from[i] < earliest ? arcs.from[i] : earliest;

    for (int first = batch; first < batch + walk_batch; first += width) {
      const auto read = [&](const double* field, double origin, double factor) {
        Wide value;
        std::memcpy(&value, field + first, sizeof value);
        return __builtin_convertvector((value - origin) * factor, Reals);
      };
      const auto write = [&](double* field, Reals value, double factor, double origin) {
        const Wide wide = __builtin_convertvector(value, Wide) * factor + origin;
        std::memcpy(field + first, &wide, sizeof wide);
      };
      const Reals x = read(arcs.x, origin_x, scale);
      const Reals y = read(arcs.y, origin_y, scale);
      const Reals cosine = read(arcs.heading_x, 0, 1);
      const Reals sine = read(arcs.heading_y, 0, 1);
      typename VectorOf<int, width>::Type numbers;
      std::memcpy(&numbers, arcs.from + first, sizeof numbers);
      const Reals from = __builtin_convertvector(numbers - earliest, Reals);
      const Reals zero{};
      const Reals any = zero + static_cast<Real>(limits.largest_curvature * limits.band);

      struct Range {
        Reals low, high;
      };
      Range common{-any, any};  // once empty, it stays so
      Range held = common;      // its last value that was not empty
      Range passed = common;    // of the last node that was passed
      Range met = common;       // of the node that ended the walk
      Reals node = zero;
      Reals reach = zero;
      for (int i = earliest + 1; i <= nodes.last; ++i) {
        node += 1;
        const Reals dx = static_cast<Real>((nodes.x[i] - origin_x) * scale) - x;
        const Reals dy = static_cast<Real>((nodes.y[i] - origin_y) * scale) - y;
        const Reals u = dx * cosine + dy * sine;
        const Reals v = dy * cosine - dx * sine;
        constexpr Real near_start = 1e-3;  // any arc passes a node within the band of its start
        const Reals excess = node > from ? dx * dx + dy * dy - 1 : zero;
        const Reals factor = 2 / excess;
        const Range allowed{excess > near_start ? (v - 1) * factor : -any,
                            excess > near_start ? (v + 1) * factor : any};
        met = {common.low <= common.high ? allowed.low : met.low, common.low <= common.high ? allowed.high : met.high};
        // Behind the start by this much, an arc has swept 208°.
        const Reals ahead = excess > near_start ? 4 * u + size_of(v) : zero;
        common = {larger(common.low, ahead < 0 ? zero + std::numeric_limits<Real>::infinity() : allowed.low),
                  smaller(common.high, allowed.high)};
        const auto goes_on = common.low <= common.high;
        if (Processor::bits(goes_on) == 0) break;
        held = {goes_on ? common.low : held.low, goes_on ? common.high : held.high};
        passed = {goes_on ? allowed.low : passed.low, goes_on ? allowed.high : passed.high};
        reach = goes_on ? node : reach;
      }

      // Where the range closed between two nodes, the arc on its edge gets part of the way to the next.
      const auto too_left = met.low > held.high;
      const auto too_right = met.high < held.low;
      const Reals share_left = (held.high - passed.low) / (met.low - passed.low);
      const Reals share_right = (passed.high - held.low) / (passed.high - met.high);
      constexpr Real short_of_next = 0.99;
      write(arcs.reach, reach + short_of_next * (too_left ? share_left : (too_right ? share_right : zero)), 1,
            earliest);
      const auto may_be_straight = (held.low < 0) & (held.high > 0) & (common.low > common.high);
      const Reals middle = may_be_straight ? zero : (held.low + held.high) / 2;
      write(arcs.curvature, too_left ? held.high : (too_right ? held.low : middle), scale, 0);
      write(arcs.least, held.low, scale, 0);
      write(arcs.most, held.high, scale, 0);
    }
  }

  /// In terms of the power of a point, which needs no square root. Each lane takes one span.
  template <bool measures>
  static PowerRange follow(const NodeArrays& nodes, const Leaving& given, int from, int to, double tolerance) {
    const Leaving circle = given;
    const double k = circle.curvature;
    const auto power = [&](const Points& point) { return k * norm_squared(point) - 2 * point.y; };
    const Doubles lane_numbers = Points::lane_numbers();
    Doubles high = power(seen_from(circle, Points::all(nodes.x[from], nodes.y[from])));
    Doubles low = high;
    int i = from;
    for (int passed = Points::width; passed == Points::width && i < to; i += passed) {
      const Points a = seen_from(circle, Points::at(nodes.x + i, nodes.y + i));
      const Points b = seen_from(circle, Points::at(nodes.x + i + 1, nodes.y + i + 1));
      const Points step = b - a;
      const Doubles half_bulge = 0.5 * load<Doubles>(nodes.bulge + i);
      const Doubles at_start = power(a);
      const Doubles at_end = power(b);
      const Doubles at_middle = power(0.5 * (a + b) + half_bulge * Points{step.y, -step.x});
      // The parabola through the three values peaks inside the span if its slopes at the ends differ in sign.
      const Doubles rise = at_end - at_start;
      const Doubles bow = 4 * at_middle - 2 * (at_start + at_end);
      const Doubles peak = size_of(rise) < size_of(bow) ? at_middle + rise * rise / (4 * bow) : at_end;
      const Doubles next_high = larger(high, larger(at_end, peak));
      const Doubles next_low = smaller(low, smaller(at_end, peak));
      const Points heading{1 - k * b.y, k * b.x};
      const unsigned is_near = Processor::bits(next_high <= (k * tolerance + 2) * tolerance) &
                               Processor::bits(next_low >= (k * tolerance - 2) * tolerance);
      const unsigned keeps_pace = Processor::bits(dot(step, heading) > 0);
      const unsigned past_210_degrees =
          Processor::bits(b.x < 0) & Processor::bits(3 * heading.y * heading.y > heading.x * heading.x);
      passed = smaller(__builtin_ctz(~(is_near & keeps_pace & ~past_210_degrees)), to - i);
      if constexpr (!measures) continue;
      high = lane_numbers < static_cast<double>(passed) ? next_high : high;
      low = lane_numbers < static_cast<double>(passed) ? next_low : low;
    }
    PowerRange range{i, low[0], high[0]};
    for (int lane = 1; measures && lane < Points::width; ++lane)
      range = {i, smaller<double>(range.low, low[lane]), larger<double>(range.high, high[lane])};
    return range;
  }

  static int reach(const NodeArrays& nodes, const Leaving& circle, int from, int to, double tolerance) {
    return follow<false>(nodes, circle, from, to, tolerance).reached;
  }
};

}  // namespace arcpost::lanes
