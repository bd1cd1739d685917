#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "check/simulator.hpp"
#include "check/timing.hpp"
#include "geometry/box.hpp"

namespace arcpost {

/// Collects a program's problems in bounded memory. Errors are kept one by one; the rest are grouped by their text.
class ProblemList {
 public:
  /// `is_repeat` says that its line has run before.
  void add(const Problem& problem, bool is_repeat = false);

  [[nodiscard]] const std::vector<Problem>& listed() const { return listed_; }
  [[nodiscard]] std::size_t errors() const { return errors_; }
  [[nodiscard]] std::size_t unsimulated() const { return unsimulated_; }
  /// Those past the most that are listed.
  [[nodiscard]] std::size_t left_off() const { return left_off_; }

 private:
  std::vector<Problem> listed_;
  std::map<std::string, std::size_t> groups_;
  /// A line in a loop has its fault only once.
  std::set<std::pair<std::size_t, Fault>> faulty_;
  std::size_t errors_ = 0;
  std::size_t unsimulated_ = 0;
  std::size_t left_off_ = 0;
};

struct Extents {
  Vec3 low{infinity, infinity, infinity};
  Vec3 high{-infinity, -infinity, -infinity};

  void add(const Vec3& point, Axes axes);
  void add(const Move& move);
  [[nodiscard]] bool has(std::size_t axis) const { return low[axis] <= high[axis]; }
};

/// What a program does. Lengths are in mm.
struct Account {
  std::size_t lines = 0;
  std::size_t rapids = 0;
  std::size_t straight_feeds = 0;
  std::size_t arcs = 0;
  /// Of the straight feeds, those that only go up or down.
  std::size_t plunges = 0;
  double cut_length = 0;
  double rapid_length = 0;
  /// Of the feed moves that go sideways.
  double shortest = infinity;
  Extents extents;
  Extents cut_extents;
  /// Where the tool is left, on the axes that are known.
  Vec3 end;
  Axes known_end = 0;
  double chord_error = 0;
  std::size_t chord_error_line = 0;
  double seconds = 0;
  /// Its last feed move is.
  bool is_in_inches = false;
  ProblemList problems;

  [[nodiscard]] std::size_t feed_moves() const { return straight_feeds + arcs; }
};

/// Runs a program through the simulator and keeps its account.
class Accountant {
 public:
  explicit Accountant(const Profile& profile) : profile_(profile), simulator_(profile), timing_(profile) {}

  /// For a whole program, whose lines the caller runs in their true order.
  Accountant(const Profile& profile, const ToolTable& tools)
      : profile_(profile), simulator_(profile, tools), timing_(profile) {}

  using OnMove = std::function<void(const Move&)>;

  /// `on_move`, if given, sees each move.
  void run(std::string_view line, const OnMove& on_move = {});
  /// Runs whole lines.
  void run_all(std::string_view text, const OnMove& on_move = {});
  Account finish(const OnMove& on_move = {});

  [[nodiscard]] const Simulator& simulator() const { return simulator_; }
  Simulator& simulator() { return simulator_; }
  ProblemList& problems() { return account_.problems; }

 private:
  void report(const Problem& problem) { account_.problems.add(problem, is_repeat_); }
  void take_results(const OnMove& on_move);
  void add(const Move& move);
  void check_depth(const Move& move);
  void check_limits(const Move& move);

  const Profile& profile_;
  Simulator simulator_;
  Timing timing_;
  Account account_;
  std::size_t last_line_ = 0;
  bool is_repeat_ = false;
  bool warned_of_spindle_ = false;
  bool was_on_ = false;
};

}  // namespace arcpost
