#include "engine/region/face_set.hpp"

namespace arcpost {

std::uint32_t FaceSet::size() const {
  std::uint32_t count = 0;
  for (std::size_t i = 0; i < toggles_.size(); i += 2) count += toggles_[i + 1] - toggles_[i];
  return count;
}

bool FaceSet::has(std::uint32_t turn) const {
  return (std::upper_bound(toggles_.begin(), toggles_.end(), turn) - toggles_.begin()) % 2 == 1;
}

bool FaceSet::contains(const FaceSet& other) const {
  for (std::size_t i = 0; i < other.toggles_.size(); i += 2) {
    const auto end = std::upper_bound(toggles_.begin(), toggles_.end(), other.toggles_[i]);
    if ((end - toggles_.begin()) % 2 == 0 || *end < other.toggles_[i + 1]) return false;
  }
  return true;
}

FaceSet FaceSet::without(const FaceSet& other) const {
  std::vector<std::uint32_t> turns;
  std::merge(toggles_.begin(), toggles_.end(), other.toggles_.begin(), other.toggles_.end(), std::back_inserter(turns));
  FaceSet rest;
  for (const std::uint32_t turn : turns) {
    if ((has(turn) && !other.has(turn)) != (rest.toggles_.size() % 2 == 1)) rest.toggle(turn);
  }
  return rest;
}

FaceSet FaceSet::renumbered(const std::vector<std::uint32_t>& numbers) const {
  FaceSet result;
  for (const std::uint32_t turn : toggles_) result.toggle(numbers[turn]);
  return result;
}

void sweep(const std::vector<const FaceSet*>& sets,
           const std::function<void(std::uint32_t, std::uint32_t, bool)>& change) {
  struct Event {
    std::uint32_t moment;  // twice the turn, plus one if the set begins
    std::uint32_t set;
  };
  std::vector<Event> events;
  std::uint32_t moments = 0;
  for (std::uint32_t set = 0; set < sets.size(); ++set) {
    const std::vector<std::uint32_t>& toggles = sets[set]->toggles();
    for (std::size_t i = 0; i < toggles.size(); ++i) {
      events.push_back({2 * toggles[i] + (i % 2 == 0 ? 1 : 0), set});
      moments = std::max(moments, events.back().moment + 1);
    }
  }
  const Buckets by_moment(moments, events.size(), [&](std::uint32_t i) { return events[i].moment; });
  for (std::uint32_t moment = 0; moment < moments; ++moment) {
    for (const std::uint32_t i : by_moment[moment]) change(events[i].set, moment / 2, moment % 2 == 1);
  }
}

}  // namespace arcpost
