#include "engine/curves/follow.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "engine/curves/bezier.hpp"

namespace arcpost {
namespace {

constexpr double most_looks = 1e6;
/// In mm. A double cannot follow an infinite slope all the way, so a step this small is taken for one.
constexpr double largest_step = 2e-4;

/// Joins cubics end to end.
class CubicChain {
 public:
  CubicChain(Pieces& pieces, Vec2 start) : pieces_(pieces), first_(pieces.size()), at_(start) {}

  /// From wherever the last one ended. One that is only a speck is taken up by the next.
  void add(Vec2 start, Vec2 leaving, Vec2 arriving, Vec2 end) {
    if (std::max({distance(at_, end), norm(leaving), norm(arriving)}) < speck) return;
    const std::size_t count = pieces_.size();
    const Vec2 shift = at_ - start;
    append_bezier(pieces_, {{at_, start + leaving + (2.0 / 3) * shift, end - arriving + shift / 3, end}});
    if (pieces_.size() == count) return;
    at_ = end;
    if (count == first_ || pieces_.back().curve || pieces_[count - 1].curve) return;
    // Halving leaves a straight stretch in many parts.
    Segment& line = pieces_[count - 1].segment;
    const Vec2 joint = line.end;
    constexpr double straight = 1e-8;  // radians
    if (std::abs(turn_between(joint - line.start, end - joint)) * distance(joint, end) > straight * line.chord() ||
        Segment{line.start, end}.distance_to(joint) > same_point / 10)
      return;
    line.end = end;
    pieces_.pop_back();
  }

  /// Takes up a last speck, so that a closed curve closes.
  void finish(Vec2 end) {
    take_up_crumbs();
    for (Piece& piece : std::span(pieces_).subspan(first_)) {
      const bool is_last = &piece == &pieces_.back();
      if (is_last) piece.segment.end = end;
      if (piece.curve ? !is_last : piece.segment.chord() >= shortest_line) continue;
      ControlNet net = piece.curve ? piece.curve->as_beziers(0).front() : ControlNet{{piece.start(), piece.end()}};
      net.points.back() = piece.end();
      piece.curve = make_bezier(std::move(net));
    }
  }

 private:
  static constexpr double speck = 2 * following_accuracy;
  /// In mm. A line is kept as a block of its own, and a shorter one may be straight only for its shortness.
  static constexpr double shortest_line = 0.1;

  /// Halving leaves tiny pieces beside a corner. Each line is drawn out over those that lie along it.
  void take_up_crumbs() {
    const auto lies_along = [](const Piece& piece, const Segment& line) {
      const std::array shares{0.0, 0.25, 0.5, 0.75, 1.0};
      return distance(piece.start(), piece.end()) < shortest_line && std::ranges::all_of(shares, [&](double share) {
               const Vec2 point = piece.curve ? piece.curve->at(share).point : share < 1 ? piece.start() : piece.end();
               return line.distance_to(point) < speck / 2;
             });
    };
    const auto is_line = [](const Piece& piece) { return !piece.curve && piece.segment.chord() >= shortest_line; };
    Pieces kept;
    Segment drawn;  // the last line, before it was drawn out
    for (Piece piece : std::span(pieces_).subspan(first_)) {
      if (is_line(piece)) {
        drawn = piece.segment;
        while (!kept.empty() && stays_on(drawn, kept.back().start()) &&
               lies_along(kept.back(), {kept.back().start(), piece.end()})) {
          piece.segment.start = kept.back().start();
          kept.pop_back();
        }
      } else if (!kept.empty() && is_line(kept.back()) && stays_on(drawn, piece.end()) &&
                 lies_along(piece, {kept.back().start(), piece.end()})) {
        kept.back().segment.end = piece.end();
        continue;
      }
      kept.push_back(std::move(piece));
    }
    pieces_.erase(pieces_.begin() + static_cast<std::ptrdiff_t>(first_), pieces_.end());
    pieces_.insert(pieces_.end(), kept.begin(), kept.end());
  }

  /// Measured from the line as it first was, so that the shifts of many crumbs cannot add up.
  static bool stays_on(const Segment& line, Vec2 point) {
    return std::abs(cross(unit(line.end - line.start), point - line.start)) < speck;
  }

  Pieces& pieces_;
  std::size_t first_;
  Vec2 at_;
};

[[noreturn]] void refuse_at(double t, std::string_view what) {
  fail("{} at t = {}; mend it, or end the range before that", what, plain_number(t, 5));
}

void count_look(double& looks, double t) {
  if (++looks > most_looks)
    fail("the curve is too intricate to follow near t = {}; simplify it, or split its range", plain_number(t, 5));
}

/// Calls `take(from, to)` for parts of the range in order, and halves each that it does not take.
template <typename Take>
void halve_until(double from, double to, const Take& take) {
  for (std::vector<double> ends{to}; !ends.empty();) {
    const double middle = (from + ends.back()) / 2;
    const bool is_finest = middle == from || middle == ends.back() || std::abs(ends.back() - from) < 1e-60;
    if (take(from, ends.back(), is_finest)) {
      from = ends.back();
      ends.pop_back();
    } else {
      ends.push_back(middle);
    }
  }
}

}  // namespace

void append_equation(Pieces& pieces, const Equation& equation, double reach) {
  const auto over = [&](const Interval& range) {
    const Series first = constant(equation.scale) * equation.x.over(range);
    return equation.y ? std::array{first, constant(equation.scale) * equation.y->over(range)}
                      : std::array{first * cosine(variable(range)), first * sine(variable(range))};
  };
  const auto at = [&](double t) {
    const auto [x, y] = over({t});
    if (x[0].is_undefined() || y[0].is_undefined()) refuse_at(t, "the formula has no value");
    if (std::max(x[0].size(), y[0].size()) > reach) refuse_at(t, "the formula grows without bound");
    if (x[0].width() + y[0].width() > largest_step) refuse_at(t, "the formula jumps");
    return CurvePoint{{x[0].low, y[0].low}, {x[1].low, y[1].low}};
  };
  CurvePoint start = at(equation.from);
  CubicChain chain(pieces, start.point);
  double looks = 0;
  halve_until(equation.from, equation.to, [&](double from, double to, bool is_finest) {
    count_look(looks, from);
    const auto [x, y] = over(Interval::spanning(from, to));
    const double step = to - from;
    // The error of the cubic with the same ends and slopes.
    const bool is_smooth = std::hypot(x[4].size(), y[4].size()) * std::pow(step, 4) / 16 <= following_accuracy &&
                           std::isfinite(x[1].size() + y[1].size() + x[0].size() + y[0].size());
    const double size = std::hypot(x[0].width(), y[0].width());
    if (!is_smooth && size > following_accuracy && !is_finest) return false;
    const CurvePoint end = at(to);
    if (!is_smooth && size > largest_step)
      refuse_at(to, std::isfinite(size) || distance(start.point, end.point) < reach / 1e3
                        ? "the formula jumps"
                        : "the formula grows without bound");
    const Vec2 third = (end.point - start.point) / 3;
    chain.add(start.point, is_smooth ? (step / 3) * start.velocity : third,
              is_smooth ? (step / 3) * end.velocity : third, end.point);
    start = end;
    return true;
  });
  chain.finish(start.point);
}

void append_function(Pieces& pieces, const std::function<Vec2(double)>& function, double from, double to, double steps,
                     double accuracy) {
  const auto at = [&](double t) {
    const Vec2 point = function(t);
    constexpr double reach = 1e8;  // mm: the highest that the limit on coordinates can be raised to
    if (!(norm(point) < reach)) refuse_at(t, "the function has no value, or one without bound,");
    return point;
  };
  Vec2 start = at(from);
  CubicChain chain(pieces, start);
  double looks = 0;
  const auto take = [&](double first, double last, bool is_finest) {
    count_look(looks, first);
    const auto along = [&](double share) { return at(first + (last - first) * share); };
    const Vec2 end = at(last);
    const Vec2 one = along(1.0 / 3);
    const Vec2 two = along(2.0 / 3);
    const Vec2 leaving = 3 * one - 1.5 * two - (11.0 / 6) * start + end / 3;
    const Vec2 arriving = 1.5 * one - 3 * two + (11.0 / 6) * end - start / 3;
    // Shares that no wave of the range's own period could hide behind.
    const bool fits = std::ranges::all_of(std::array{0.127, 0.4931, 0.881}, [&](double u) {
      const double v = 1 - u;
      const Vec2 cubic =
          v * v * v * start + 3 * v * v * u * (start + leaving) + 3 * v * u * u * (end - arriving) + u * u * u * end;
      return distance(cubic, along(u)) <= accuracy / 2;
    });
    if (!fits && !is_finest) return false;
    if (!fits && distance(start, end) > std::max(largest_step, accuracy)) refuse_at(last, "the function jumps");
    chain.add(start, fits ? leaving : (end - start) / 3, fits ? arriving : (end - start) / 3, end);
    start = end;
    return true;
  };
  const int count = static_cast<int>(std::clamp(std::ceil(steps), 1.0, most_looks + 1));
  for (int i = 0; i < count; ++i)
    halve_until(std::lerp(from, to, 1.0 * i / count), std::lerp(from, to, (i + 1.0) / count), take);
  chain.finish(start);
}

}  // namespace arcpost
