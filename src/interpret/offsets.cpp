#include "interpret/offsets.hpp"

namespace arcpost {

std::size_t Offsets::index_of(int system_code) {
  constexpr int last_whole_system = 590;  // then come G59.1 to G59.3
  return static_cast<std::size_t>(system_code <= last_whole_system ? (system_code - code::first_system) / 10
                                                                   : 5 + system_code - last_whole_system);
}

bool Offsets::select_index(std::size_t index) {
  current_ = index;
  is_set_.at(current_) |= !has_selected_;
  has_selected_ = true;
  total_ = by_system_.at(current_) + local_ + origin_;
  return is_set_.at(current_);
}

bool Offsets::sets_position(int once, const Block& block) const {
  return once == code::set_position ||
         (once == code::set_system && block.has('L') && block['L'] == 20 && block.has('P') &&
          (block['P'] == 0 || block['P'] == static_cast<double>(current_ + 1)));
}

void Offsets::run(int once, Block& block, double mm_per_unit, Vec3& position, Axes placed) {
  if (once == code::set_system) set_system(block, mm_per_unit, position);
  for (std::size_t axis = 0; axis < 3 && sets_position(once, block) && once == code::set_system; ++axis) {
    const auto letter = static_cast<char>('X' + axis);
    if (!block.has(letter) || (placed & axis_bit(axis)) != 0) continue;
    origin_[axis] += block[letter] * mm_per_unit - position[axis];
    position[axis] = block[letter] * mm_per_unit;
  }
  for (std::size_t axis = 0; axis < 3 && (once == code::local_offset || once == code::set_position); ++axis) {
    const auto letter = static_cast<char>('X' + axis);
    if (!block.has(letter)) continue;
    const double value = block[letter] * mm_per_unit;
    local_[axis] =
        once == code::local_offset ? value : position[axis] - origin_[axis] - by_system_.at(current_)[axis] - value;
    if (once == code::set_position && (placed & axis_bit(axis)) == 0) {
      origin_[axis] += value - position[axis];
      position[axis] = value;
    }
    saved_local_ = local_;
  }
  if (once == code::set_position + 1) saved_local_ = {};
  if (once > code::set_position) local_ = once == code::set_position + 3 ? saved_local_ : Vec3{};
  total_ = by_system_.at(current_) + local_ + origin_;
}

void Offsets::set_system(Block& block, double mm_per_unit, const Vec3& position) {
  if (!block.has('L')) return block.complain(NoteKind::missing_word, "G10 needs L; add L2 or L20 to set a work offset");
  const double number = block.has('P') ? std::trunc(block['P']) : 0;
  if (!block.has('P') || number < 0 || number > systems || number != block['P'])
    block.complain(NoteKind::missing_word,
                   "G10 needs the number of a work offset; add P1 to P9, or P0 for the current one");
  if (number < 0 || number > systems) return;
  const std::size_t index = number == 0 ? current_ : static_cast<std::size_t>(number) - 1;
  is_set_.at(index) = true;
  if (block.has('R')) angles_.at(index) = radians(block['R']);
  if (block['L'] != 2 && (angles_.at(index) != 0 || angles_.at(current_) != 0))
    block.skip("G10 L20 in turned coordinates");
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto letter = static_cast<char>('X' + axis);
    if (!block.has(letter)) continue;
    const double value = block[letter] * mm_per_unit;
    by_system_.at(index)[axis] = block['L'] == 2 ? value : position[axis] - origin_[axis] - local_[axis] - value;
  }
}

}  // namespace arcpost
