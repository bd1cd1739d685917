#include "check/timing_queue.hpp"

#include <utility>

namespace arcpost {

void TimingQueue::add(const Move& move, double length) {
  const Move& last = last_added_;
  const bool goes_on = !move.is_arc() && !last.is_arc() && move.from == last.to && move.feed == last.feed &&
                       move.rapid == last.rapid && move.stops == last.stops && move.blending == last.blending &&
                       move.merging == last.merging;
  if (!goes_on) filling_.whole_moves.push_back(last_added_ = move);
  last_added_.to = move.to;
  push({move.to, static_cast<float>(length), goes_on ? Kind::next_line : Kind::whole_move});
}

void TimingQueue::stop(double seconds) { push({{}, static_cast<float>(seconds), Kind::stop}); }

void TimingQueue::push(const Entry& entry) {
  filling_.entries.push_back(entry);
  constexpr std::size_t batch = 8192;
  if (filling_.entries.size() < batch) return;
  tasks_.wait();
  std::swap(filling_, in_timing_);
  tasks_.run([this] { time(in_timing_); });
}

void TimingQueue::time(Batch& batch) {
  Move move = last_timed_;
  auto whole = batch.whole_moves.begin();
  for (const Entry& entry : batch.entries) {
    if (entry.kind == Kind::whole_move) move = *whole++;
    if (entry.kind == Kind::next_line) move.from = std::exchange(move.to, entry.to);
    if (entry.kind == Kind::stop) {
      timing_.stop(entry.length);
    } else {
      timing_.add(move, entry.length > 0 ? move.length() : 0);
    }
  }
  last_timed_ = move;
  batch.entries.clear();
  batch.whole_moves.clear();
}

double TimingQueue::finish() {
  tasks_.wait();
  time(filling_);
  timing_.stop(0);
  return timing_.seconds();
}

}  // namespace arcpost
