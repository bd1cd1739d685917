#include "interpret/modes.hpp"

namespace arcpost {

Vec3 aimed_at(const Block& block, const Modes& modes, const Vec3& position, const Vec3& offset) {
  Vec3 to = position;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto letter = static_cast<char>('X' + axis);
    const bool is_step = modes.incremental && (block.absolute & letter_bit(letter)) == 0;
    if (block.has(letter)) to[axis] = block[letter] * modes.mm_per_unit + (is_step ? position : offset)[axis];
  }
  if (!block.is_polar()) return to;
  const Vec2 from = (position - offset).xy();
  const auto changed = [&](double now, std::optional<double> word, double unit) {
    return word ? *word * unit + (modes.incremental ? now : 0) : now;
  };
  const Vec2 end = offset.xy() + changed(norm(from), block.polar_radius, modes.mm_per_unit) *
                                     direction(changed(angle_of(from), block.polar_angle, radians(1)));
  return {end.x, end.y, to.z};
}

}  // namespace arcpost
