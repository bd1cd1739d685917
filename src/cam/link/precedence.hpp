#pragma once

#include "cam/plan/steps/chain.hpp"

namespace arcpost {

/// Which chains must be cut before which: whatever may lie in or touch a loop comes before it. It goes by their boxes,
/// so it may ask for more than is needed, and never for less. The relations are not listed, as deep nesting has too
/// many; a chain is asked for one that it still waits for.
class Precedence {
 public:
  explicit Precedence(const std::vector<Chain>& chains);

  /// The last in rank of the uncut chains that must come before this one.
  [[nodiscard]] std::optional<std::uint32_t> awaited_by(std::uint32_t chain) const;
  void mark_cut(std::uint32_t chain);

 private:
  struct Entry {
    /// A loop waits for it if the loop's box reaches below `low` and above `high`. Those are its own box's corners,
    /// swapped if touching is enough.
    Box corners;
    /// It waits only for lower ranks, so nothing can wait for itself.
    std::uint32_t rank;
    std::uint32_t chain;
  };
  /// Of the entries in a node's range.
  struct Summary {
    Box easiest;
    std::uint32_t lowest_rank;
    std::uint32_t highest_rank;
    std::uint32_t uncut;
  };

  void build(std::size_t node, std::size_t begin, std::size_t end);
  void search(std::size_t node, std::size_t begin, std::size_t end, const Entry& loop, const Entry*& best) const;

  std::vector<Box> loops_;  // empty for an open chain
  std::vector<Entry> entries_;
  std::vector<std::uint32_t> places_;  // of each chain among the entries
  std::vector<bool> is_cut_;           // by place
  std::vector<Summary> nodes_;
};

}  // namespace arcpost
