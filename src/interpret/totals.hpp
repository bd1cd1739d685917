#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "engine/geometry/box.hpp"
#include "interpret/text/block.hpp"
#include "interpret/timing/timing.hpp"

namespace arcpost {

/// Collects a program's problems in bounded memory. Errors are kept one by one; the rest are grouped by their text.
class ProblemList {
 public:
  /// `is_repeat` says that its line has run before.
  void add(const Note& problem, bool is_repeat = false);

  /// Takes back those that a subprogram's caller may have seen to.
  void withdraw_for_a_subprogram();
  /// For those that were added after the run. Those with no line stay last.
  void sort_by_line();

  [[nodiscard]] const std::vector<Note>& listed() const { return listed_; }
  [[nodiscard]] std::size_t errors() const { return errors_; }
  [[nodiscard]] std::size_t unsimulated() const { return unsimulated_; }
  /// Those past the most that are listed.
  [[nodiscard]] std::size_t left_off() const { return left_off_; }

 private:
  std::vector<Note> listed_;
  std::map<std::string, std::size_t> groups_;
  /// A line in a loop has its fault only once.
  std::set<std::pair<std::size_t, NoteKind>> faulty_;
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
struct RunTotals {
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
  /// When each line that was marked is reached.
  std::vector<double> marked_seconds;
  /// Its last feed move is.
  bool is_in_inches = false;
  ProblemList problems;

  [[nodiscard]] std::size_t feed_moves() const { return straight_feeds + arcs; }
};

/// What the totaliser must know of the line that made a move.
struct MoveSetting {
  /// Where the program's Z0 is.
  double surface;
  bool is_in_inches;
  /// The line has run before.
  bool is_repeat;
};

/// Adds up a program's moves, times them, and holds them to the machine's limits.
class Totaliser {
 public:
  explicit Totaliser(const Profile& profile) : profile_(profile), timing_(profile) {}

  void add(const Move& move, const MoveSetting& setting);
  void add(const Note& problem, bool is_repeat) { totals_.problems.add(problem, is_repeat); }
  void pause(double seconds) { timing_.stop(seconds); }
  void mark_line(std::size_t line) { timing_.mark_line(line); }
  /// All but what only the simulator knows: the lines, and where the tool is left.
  RunTotals finish();

 private:
  void check_depth(const Move& move, const MoveSetting& setting);
  void check_limits(const Move& move, bool is_repeat);

  const Profile& profile_;
  Timing timing_;
  RunTotals totals_;
  bool was_on_ = false;
};

/// What a totaliser is to be told, kept so that another thread can tell it.
class MoveLog {
 public:
  void add(const Move& move, const MoveSetting& setting) { moves_.emplace_back(move, setting); }
  void add(const Note& problem, bool is_repeat) { asides_.push_back({moves_.size(), problem, is_repeat}); }
  void pause(double seconds) { asides_.push_back({.moves_before = moves_.size(), .pause = seconds}); }
  /// Gives up all that it holds, and makes room for as much again.
  MoveLog take();
  void post_to(Totaliser& totaliser) const;

 private:
  /// A problem, or else a pause.
  struct Aside {
    std::size_t moves_before;
    std::optional<Note> problem{};
    bool is_repeat = false;
    double pause = 0;
  };

  std::vector<std::pair<Move, MoveSetting>> moves_;
  std::vector<Aside> asides_;
};

}  // namespace arcpost
