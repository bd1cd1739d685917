#pragma once

#include <cstdint>
#include <vector>

namespace arcpost {

/// What a canned cycle does at one hole, in no controller's words. Heights are along the tool's axis, in mm, and
/// feeds are in mm/min.
struct Hole {
  enum class Exit : std::uint8_t {
    rapid,
    /// At `exit_feed`, as a reamer does.
    feed,
    /// With the spindle reversed.
    tap,
    /// At rapid speed with the spindle stopped, as a boring bar does.
    stopped,
    /// In a way that only this controller has: shifted aside, or by hand.
    special
  };

  struct Pecks {
    /// How far the first one goes; 0 if the hole is made in one stroke.
    double first = 0;
    /// The second goes this far, and each later one by `decrement` less, down to `least`.
    double depth = 0;
    double decrement = 0;
    double least = 0;
    /// The pecks after which the drill only backs off, between two after which it comes out.
    int breaks = 0;
    double back_off = 0;
    /// After coming out, the drill goes back at rapid speed to this far above the last depth.
    double gap = 0;

    friend bool operator==(const Pecks&, const Pecks&) = default;
  };
  static constexpr int always = 1000000;

  /// Where the feed starts.
  double approach = 0;
  /// Where the pecks count from.
  double top = 0;
  double bottom = 0;
  /// Where the tool is left.
  double clear = 0;
  double feed = 0;
  Exit exit = Exit::rapid;
  double exit_feed = 0;
  /// Seconds at the bottom.
  double dwell = 0;
  Pecks pecks{};
  /// Of a tap, in mm; negative for a left-hand thread.
  double pitch = 0;

  friend bool operator==(const Hole&, const Hole&) = default;
};

/// One move along a hole's axis.
struct HoleStroke {
  double height;
  /// 0 for a rapid.
  double feed = 0;
  /// Seconds to wait at its end.
  double dwell = 0;
};

/// A damaged cycle must not take all memory.
constexpr std::size_t most_strokes = 100000;

/// From the hole's `approach` to its `clear`. Empty if there would be over `most_strokes`.
std::vector<HoleStroke> strokes_of(const Hole& hole);

}  // namespace arcpost
