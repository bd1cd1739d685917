#pragma once

#include <functional>

#include "engine/region/overlay.hpp"

namespace arcpost {

enum class FillRule { nonzero, even_odd };

constexpr bool is_filled(int winding, FillRule rule) {
  return rule == FillRule::nonzero ? winding != 0 : winding % 2 != 0;
}

/// Faces of an overlay, by their turn in its walk. The walk stays in a shape until it steps over the shape's own
/// edge, so a shape takes few spans of turns, however much is nested in it.
class FaceSet {
 public:
  /// The set begins or ceases to hold from this turn on. Turns must not fall.
  void toggle(std::uint32_t turn) {
    !toggles_.empty() && toggles_.back() == turn ? toggles_.pop_back() : toggles_.push_back(turn);
  }

  /// Each two bound a span.
  [[nodiscard]] const std::vector<std::uint32_t>& toggles() const { return toggles_; }
  [[nodiscard]] bool empty() const { return toggles_.empty(); }
  /// How many faces it has.
  [[nodiscard]] std::uint32_t size() const;
  [[nodiscard]] bool has(std::uint32_t turn) const;
  [[nodiscard]] bool contains(const FaceSet& other) const;
  [[nodiscard]] FaceSet without(const FaceSet& other) const;
  /// With each turn replaced by `numbers[turn]`. Where that list does not rise, the face drops out.
  [[nodiscard]] FaceSet renumbered(const std::vector<std::uint32_t>& numbers) const;

 private:
  std::vector<std::uint32_t> toggles_;
};

/// Goes through all the sets' turns in rising order: `change(set, turn, begins)`. At each turn those that end come
/// first, and then those that begin, in the sets' order.
void sweep(const std::vector<const FaceSet*>& sets,
           const std::function<void(std::uint32_t, std::uint32_t, bool)>& change);

}  // namespace arcpost
