#pragma once

#include "interpret/heidenhain/words.hpp"
#include "interpret/simulator.hpp"

namespace arcpost::heidenhain {

/// Turns the path functions into plain lines and arcs. Lengths are in the program's units, and NaN if they are unknown.
class Paths {
 public:
  explicit Paths(Simulator& simulator) : simulator_(simulator) {}

  /// `L`, `LP`, `C`, `CP`, `CR`, `CT` or `CTP`. `corner` is what the next block makes of this one's end.
  void run(std::string_view function, const PathWords& words, const std::optional<CornerWord>& corner);
  /// `CC`.
  void set_centre(const PathWords& words);
  /// `way` is `LT`, `LN`, `CT` or `LCT`. The moves are made once the next block shows where the contour heads.
  void approach(std::string_view way, const PathWords& words);
  void depart(std::string_view way, const PathWords& words);
  /// Moves at FMAX to a place in the working plane.
  void go_over(Vec2 place);
  /// Sets the feed of a block that makes no move.
  void set_feed(const PathWords& words, Block& block) const;

  /// The plane square to the tool's axis.
  Plane working_plane = plane_xy;
  /// That of `TOOL CALL`, for `FAUTO`.
  double tool_feed = NAN;
  /// 1 under `RL`, -1 under `RR`, and otherwise 0.
  int side = 0;

 private:
  /// A line, or an arc if it has a `turn`.
  struct Element {
    Vec3 to{};
    Axes named = 0;
    Plane plane{};
    int turn = 0;
    Vec2 centre{};
    /// For an arc that has no centre.
    std::optional<double> radius{};
    std::optional<double> sweep{};
  };

  struct Approach {
    std::string way;
    PathWords words;
    Element first_point;
  };

  [[nodiscard]] Vec3 here() const;
  [[nodiscard]] Element aimed(const PathWords& words, const Plane& plane) const;
  std::optional<Element> element_of(std::string_view function, const PathWords& words, Block& block);
  [[nodiscard]] Vec2 start_heading(const Element& element) const;
  void run_approach(Vec2 heading);
  /// A level line or arc in the working plane.
  [[nodiscard]] Element in_plane(Vec2 to, int turn = 0, Vec2 centre = {}) const;
  /// The radius to program, so that the tool's centre turns on one of `radius`.
  [[nodiscard]] double programmed_radius(double radius, int turn, int tool_side) const;
  void make(const Element& element, const PathWords& words, const std::optional<CornerWord>& corner = {});

  Simulator& simulator_;
  std::optional<Vec3> centre_;
  Plane centre_plane_ = plane_xy;
  std::optional<Approach> approach_;
};

}  // namespace arcpost::heidenhain
