#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>
#include <vector>

namespace arcpost {

/// A priority queue for when few of many entries are taken. Each group of entries remembers its best, and is searched
/// with no branch to mispredict.
class Ranking {
 public:
  struct Entry {
    double score;  // never negative
    int index;
  };

  void clear() { count_ = 0; }

  void add(Entry entry) {
    if (count_ == keys_.size()) {
      keys_.resize(2 * count_ + group);
      bests_.resize(keys_.size() / group);
      indices_.resize(keys_.size());
    }
    // Such doubles sort as their bits do. The last bits give way to the place, so that the first of equals wins.
    const Key key = std::bit_cast<Key>(entry.score) >> place_bits << place_bits | (place_mask - count_);
    Key& best = bests_[count_ / group];
    best = count_ % group == 0 ? key : std::max(best, key);
    indices_[count_] = entry.index;
    keys_[count_++] = key;
  }

  /// The entry with the highest score, which keeps nine digits. A whole number stays whole.
  std::optional<Entry> take() {
    const Key top = highest(bests_, 0, (count_ + group - 1) / group);
    if (top == taken) return std::nullopt;
    const std::size_t place = place_mask - (top & place_mask);
    const std::size_t first = place - place % group;
    keys_[place] = taken;
    bests_[place / group] = highest(keys_, first, std::min(first + group, count_));
    return Entry{std::bit_cast<double>(top & ~place_mask), indices_[place]};
  }

 private:
  using Key = std::uint64_t;
  static constexpr std::size_t group = 16;
  static constexpr int place_bits = 20;  // the greatest effort, with kinks, adds under 100,000 entries
  static constexpr Key place_mask = (Key{1} << place_bits) - 1;
  static constexpr Key taken = 0;

  static Key highest(const std::vector<Key>& keys, std::size_t first, std::size_t last) {
    Key best = taken;
    for (std::size_t i = first; i < last; ++i) best = std::max(best, keys[i]);
    return best;
  }

  std::vector<Key> keys_;
  std::vector<Key> bests_;
  std::vector<int> indices_;
  std::size_t count_ = 0;
};

}  // namespace arcpost
