#include "model/toolpath/frame.hpp"

#include <utility>

namespace arcpost {

Frame Frame::turn(Vec2 pivot, double angle) {
  if (angle == 0) return {};
  return {Affine::shift(pivot) * Affine::rotation(angle) * Affine::shift(-pivot)};
}

Frame Frame::scale(const Vec3& centre, const Vec3& factors) {
  return shift(centre) * Frame{Affine::scale(factors.x, factors.y), factors.z} * shift(-1 * centre);
}

void Frame::place(const Move& move, double accuracy, std::vector<Move>& out) const {
  const Frame& frame = *this;
  Move placed = move;
  placed.from = frame(move.from);
  placed.to = frame(move.to);
  if (!move.is_arc()) return out.push_back(placed);

  const Frame linear{{flat.x_axis, flat.y_axis}, z_scale};
  const Vec3 first = linear(move.plane.lifted({1, 0}, 0));
  const Vec3 second = linear(move.plane.lifted({0, 1}, 0));
  const Vec3 normal = linear(move.plane.lifted({}, 1));
  const double size = norm(first);
  const double noise = 1e-11 * size;  // what a few products of sines leave
  for (const Plane& plane : {plane_xy, plane_zx, plane_yz}) {
    const double askew = std::abs(first[plane.normal]) + std::abs(second[plane.normal]) + norm(plane.flat(normal));
    if (askew + std::abs(dot(first, second)) / size + std::abs(norm(second) - size) > noise) continue;
    placed.plane = plane;
    placed.centre = plane.flat(frame(move.plane.lifted(move.centre, 0)));
    if (cross(plane.flat(first), plane.flat(second)) < 0) placed.sweep = -move.sweep;
    placed.radius *= size;
    placed.end_radius *= size;
    return out.push_back(placed);
  }
  std::vector<Vec3> ends;
  move.append_points(accuracy / std::max(size, norm(second)), ends);
  placed.sweep = 0;
  placed.to = placed.from;
  for (const Vec3& end : ends) {
    placed.from = std::exchange(placed.to, frame(end));
    out.push_back(placed);
  }
}

}  // namespace arcpost
