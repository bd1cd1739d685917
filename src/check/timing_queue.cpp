#include "check/timing_queue.hpp"

namespace arcpost {

void TimingQueue::time(std::vector<Entry>& entries) {
  for (const auto& [move, length] : entries)
    move.stops&& length <= 0 ? timing_.stop(-length) : timing_.add(move, length);
  entries.clear();
}

void TimingQueue::hand_over() {
  tasks_.wait();
  filling_.swap(in_timing_);
  tasks_.run([this] { time(in_timing_); });
}

double TimingQueue::finish() {
  tasks_.wait();
  time(filling_);
  timing_.stop(0);
  return timing_.seconds();
}

}  // namespace arcpost
