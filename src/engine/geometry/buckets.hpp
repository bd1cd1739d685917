#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace arcpost {

/// The numbers from 0 up to a count, grouped by a small key, in rising order within each group.
class Buckets {
 public:
  Buckets() = default;

  template <typename KeyOf>
  Buckets(std::size_t keys, std::size_t count, const KeyOf& key_of) : starts_(keys + 2), members_(count) {
    for (std::uint32_t i = 0; i < count; ++i) ++starts_[key_of(i) + 2];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (std::uint32_t i = 0; i < count; ++i) members_[starts_[key_of(i) + 1]++] = i;
  }

  [[nodiscard]] std::span<const std::uint32_t> operator[](std::size_t key) const {
    return std::span(members_).subspan(starts_[key], starts_[key + 1] - starts_[key]);
  }
  std::span<std::uint32_t> operator[](std::size_t key) {
    return std::span(members_).subspan(starts_[key], starts_[key + 1] - starts_[key]);
  }

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> members_;
};

}  // namespace arcpost
