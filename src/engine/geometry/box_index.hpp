#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "engine/geometry/box.hpp"

namespace arcpost {

/// Finds boxes by place. Each is known by its id, which by default is its position in the list.
class BoxIndex {
 public:
  explicit BoxIndex(const std::vector<Box>& boxes, const std::vector<std::uint32_t>& ids = {});
  BoxIndex(BoxIndex&& other) noexcept;
  ~BoxIndex();

  /// Replaces `found` with the boxes that touch `area`, or with any `most` of them.
  void touching(const Box& area, std::vector<std::uint32_t>& found, std::size_t most) const;
  void touching(const Box& area, std::vector<std::uint32_t>& found) const;
  /// The index must not be empty.
  [[nodiscard]] std::uint32_t nearest(Vec2 point) const;
  void insert(std::uint32_t id, const Box& box);
  void remove(std::uint32_t id, const Box& box);

 private:
  struct Tree;  // keeps Boost.Geometry, which is slow to compile, in one file
  std::unique_ptr<Tree> tree_;
};

}  // namespace arcpost
