#include "app/draw/drawing.hpp"
#include "engine/curves/bezier.hpp"
#include "engine/fit/fit.hpp"

namespace arcpost {
namespace {

/// Hermite cubics, halved until they hold. Their error peaks mid-span and is smooth, so nine samples with a margin of
/// a quarter bound it.
void append_cubics(const Bezier& curve, double from, double to, double tolerance, ExportedPath& out) {
  const CurvePoint start = curve.at(from);
  const CurvePoint end = curve.at(to);
  const double third = (to - from) / 3;
  const std::array points{start.point, start.point + third * start.velocity, end.point - third * end.velocity,
                          end.point};
  const Cubic cubic(points);
  constexpr int steps = 10;
  bool holds = true;
  for (int i = 1; i < steps && holds; ++i) {
    const double t = static_cast<double>(i) / steps;
    holds = distance(cubic.at(t).point, curve.at(from + t * (to - from)).point) <= 0.75 * tolerance;
  }
  if (holds || to - from < 1e-6) return void(out.parts.emplace_back(ControlNet{{points.begin(), points.end()}}));
  append_cubics(curve, from, (from + to) / 2, tolerance, out);
  append_cubics(curve, (from + to) / 2, to, tolerance, out);
}

}  // namespace

ExportedPath as_splines(const Path& path, double tolerance, bool only_cubics) {
  ExportedPath out{&path};
  const double each_step = only_cubics ? tolerance / 2 : tolerance;
  for (const Piece& piece : bridged(path.pieces, path.closed, tolerance / 100)) {
    if (piece.is_exact()) {
      out.parts.emplace_back(piece.segment);
      continue;
    }
    for (const ControlNet& net : piece.curve->as_beziers(each_step)) {
      if (only_cubics && (net.points.size() > 4 || !net.weights.empty())) {
        append_cubics(Bezier(net), 0, 1, each_step, out);
      } else {
        out.parts.emplace_back(net);
      }
    }
  }
  return out;
}

}  // namespace arcpost
