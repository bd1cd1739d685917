#pragma once

#include <tbb/task_group.h>

#include <memory>
#include <vector>

#include "check/timing.hpp"

namespace arcpost {

/// Times a long program's moves on another core, while the next are read.
class TimingQueue {
 public:
  explicit TimingQueue(const Profile& profile) : apart_(std::make_unique<Apart>(Apart{Timing(profile)})) {}
  TimingQueue(const TimingQueue&) = delete;
  TimingQueue& operator=(const TimingQueue&) = delete;
  ~TimingQueue() { tasks_.wait(); }

  void add(const Move& move, double length) {
    filling_.emplace_back(move, length);
    constexpr std::size_t batch = 4096;
    if (filling_.size() >= batch) hand_over();
  }
  /// Comes to rest, and waits.
  void stop(double seconds) { add({.stops = true}, -seconds); }
  /// The whole time, in seconds.
  double finish();

 private:
  /// A move and its length, or a stop and its wait below 0.
  using Entry = std::pair<Move, double>;

  void hand_over();
  void time(std::vector<Entry>& entries);

  std::vector<Entry> filling_;
  tbb::task_group tasks_;
  std::vector<Entry> in_timing_;
  /// In cache lines of its own, or the two cores would fight over them.
  struct alignas(128) Apart {
    Timing timing;
  };
  std::unique_ptr<Apart> apart_;
};

}  // namespace arcpost
