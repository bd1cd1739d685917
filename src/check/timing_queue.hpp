#pragma once

#include <tbb/task_group.h>

#include <cstdint>
#include <vector>

#include "check/timing.hpp"

namespace arcpost {

/// Times a long program's moves on another core, while the next are read.
class TimingQueue {
 public:
  explicit TimingQueue(const Profile& profile) : timing_(profile) {}
  TimingQueue(const TimingQueue&) = delete;
  TimingQueue& operator=(const TimingQueue&) = delete;
  ~TimingQueue() { tasks_.wait(); }

  void add(const Move& move, double length);
  /// Comes to rest, and waits.
  void stop(double seconds);
  /// The whole time, in seconds.
  double finish();

 private:
  enum class Kind : std::uint8_t { next_line, whole_move, stop };
  /// Small, as all of it must cross to the other core. Most moves go on from the last in the same state.
  struct Entry {
    Vec3 to;
    /// Or the seconds of a stop.
    float length;
    Kind kind;
  };
  struct Batch {
    std::vector<Entry> entries;
    std::vector<Move> whole_moves;
  };

  void push(const Entry& entry);
  void time(Batch& batch);

  Batch filling_;
  Move last_added_;
  tbb::task_group tasks_;
  Batch in_timing_;
  Move last_timed_;
  Timing timing_;
};

}  // namespace arcpost
