#pragma once

#include <optional>
#include <vector>

#include "interpret/timing/look_ahead.hpp"
#include "model/machine/profile.hpp"
#include "model/toolpath/move.hpp"

namespace arcpost {

/// Estimates cycle time by the rules of the controller's own planner: how fast each move and each joint may be.
class Timing {
 public:
  explicit Timing(const Profile& profile);

  void add(const Move& move, double length);
  /// Comes to rest, and waits.
  void stop(double seconds);
  /// Of the moves up to the last stop.
  [[nodiscard]] double seconds() const { return legs_.seconds(); }

  /// As in `LookAhead`.
  void mark_line(std::size_t line) { legs_.mark_line(line); }
  [[nodiscard]] const std::vector<double>& marked_seconds() const { return legs_.marked_seconds(); }

 private:
  /// What the next joint needs to know of the move before it.
  struct Previous {
    Vec3 heading{};
    double length = 0;
    double speed = 0;
    /// Whatever the feed.
    double most_speed = 0;
    double blending = 0;
    bool rapid = false;
    /// 0 for a line.
    double sweep = 0;

    Plane plane{};
    bool is_halved = false;
  };

  [[nodiscard]] double wanted_speed(const Move& move) const;
  void add_by_deviation(const Move& move, double length);
  /// The square of the speed at a joint with this cosine of its turn, between moves or chords of which one is so short.
  [[nodiscard]] double speed_at_joint(double cosine, double acceleration, double shorter) const;
  void add_to_linuxcnc(const Move& move, double length);
  /// Whether two lines blend at their full speed, as most do. It needs no root.
  [[nodiscard]] bool is_gentle(const Previous& next, const Vec3& heading) const;
  void join_on_linuxcnc(Previous& next, const Vec3& heading, Leg& leg);
  /// Where no arc can round a corner, the two moves overlap instead, each at half its acceleration.
  void overlap(Previous& next, double chord, Leg& leg);
  void halve_the_last();
  /// G64's Q: lines that lie within it of one line are run as that one.
  void merge(const Move& move);
  void end_merging();

  const Profile::Machine& machine_;
  const Profile::Arcs& arcs_;
  bool feeds_rapids_;
  LookAhead legs_;
  Previous previous_;
  std::optional<Move> merged_;
  std::vector<Vec3> merged_points_;
};

}  // namespace arcpost
