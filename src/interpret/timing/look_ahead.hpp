#pragma once

#include <cstddef>
#include <vector>

namespace arcpost {

/// A stretch that is run at one acceleration. Speeds are squared, in mm²/s², which makes acceleration a sum.
struct Leg {
  double length;
  double top;
  /// The most at which the joint before it may be taken.
  double entry;
  double acceleration;
  /// The places that it takes in the planner's queue.
  double blocks = 1;
  /// The line of the program that the leg is for.
  std::size_t line = 0;
};

/// Times legs as a planner runs them: as fast as they allow, and always able to stop within its queue.
class LookAhead {
 public:
  /// A `depth` of 0 is a queue with no end. A leg shorter in time than `ramp` seconds goes straight from its speed at
  /// one end to that at the other.
  LookAhead(int depth, double ramp) : depth_(depth), ramp_(ramp) {}

  /// The legs from here on are for this line of the program.
  void move_to_line(std::size_t line) { line_ = line; }
  /// Notes the time when the first leg of that line or a later one starts. Lines must be asked for in rising order.
  void mark_line(std::size_t line) { marked_lines_.push_back(line); }
  /// For the marked lines that have been reached.
  [[nodiscard]] const std::vector<double>& marked_seconds() const { return marked_seconds_; }

  void add(const Leg& leg);
  /// Null after a stop.
  Leg* last() { return legs_.empty() ? nullptr : &legs_.back(); }
  /// Comes to rest, and waits.
  void stop(double seconds);
  /// Of the legs up to the last stop.
  [[nodiscard]] double seconds() const { return seconds_; }

 private:
  void bound_by_depth(std::size_t count);
  void run(std::size_t count);

  int depth_;
  double ramp_;
  std::vector<Leg> legs_;
  double seconds_ = 0;
  std::size_t line_ = 0;
  std::vector<std::size_t> marked_lines_;
  std::vector<double> marked_seconds_;
};

}  // namespace arcpost
