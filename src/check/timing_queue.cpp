#include "check/timing_queue.hpp"

namespace arcpost {

void TimingQueue::time(std::vector<Entry>& entries) {
  Timing& timing = apart_->timing;
  for (const auto& [move, length] : entries) move.stops&& length <= 0 ? timing.stop(-length) : timing.add(move, length);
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
  apart_->timing.stop(0);
  return apart_->timing.seconds();
}

}  // namespace arcpost
