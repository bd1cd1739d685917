#pragma once

#include <utility>

#include "interpret/cl/record.hpp"
#include "interpret/simulator.hpp"

namespace arcpost::cl {

/// Turns the records that move the tool into plain lines, arcs and holes. Lengths are in the file's units.
class Motion {
 public:
  explicit Motion(Simulator& simulator) : simulator_(simulator) {}

  /// Each of these takes the record of its name. What is wrong goes to the line's block.
  void go_to(const Record& record);
  void set_circle(const Record& record);
  void set_cycle(const Record& record);
  void set_feed(const Record& record);

  /// Returns whether one was on.
  bool end_cycle() {
    is_in_an_unknown_cycle_ = false;
    return std::exchange(cycle_, std::nullopt).has_value();
  }

  /// For the next GOTO only.
  bool is_rapid = false;
  /// NX's axis points the other way from an arc's turn.
  bool is_from_nx = false;

 private:
  struct Circle {
    Vec3 centre;
    /// The arc runs anticlockwise about it.
    Vec3 axis;
    double whole_turns;
  };

  /// In mm/min; nothing if the record gives no feed.
  [[nodiscard]] std::optional<double> feed_in(const Record& record) const;
  void straight(const Vec3& to, Axes axes, bool rapid);
  void arc(const Circle& circle, const Vec3& to);
  void drill(const Hole& from_its_top, const Vec3& top);

  Simulator& simulator_;
  std::optional<Circle> circle_;
  /// With its heights in mm from the top of a hole. A `clear` of NaN is the height that the tool came at.
  std::optional<Hole> cycle_;
  bool is_in_an_unknown_cycle_ = false;
};

}  // namespace arcpost::cl
