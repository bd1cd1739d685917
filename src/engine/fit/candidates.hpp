#pragma once

#include <vector>

#include "engine/fit/landing.hpp"

namespace arcpost {

constexpr int no_parent = -1;

/// An arc with a start but no end yet: its children end it, each at its own place.
struct OpenArc {
  Station start;
  int parent;  // among the arcs that the search has kept, or `no_parent`
  double curvature;
  double reach;  // a node number, with a fraction

  [[nodiscard]] Leaving circle() const { return leaving(start.pose, curvature); }
  /// Its place and heading abreast of the node.
  [[nodiscard]] Station station_at(const Guide& guide, int node) const;
};

/// The arcs that may come next in a search: first their starts, and after `walk` how far each gets.
class Candidates {
 public:
  /// Before each search. The memory is kept, because most runs are too short to pay for allocating it.
  void begin(const Guide& guide, const FitOptions& options);

  void clear() { count_ = 0; }
  void add(const Station& start, int parent);
  /// Adds up to `count` that leave the arc smoothly, spread evenly between two nodes. `parent` is the arc's number.
  void add_along(const OpenArc& arc, int parent, int earliest, int latest, int count);
  void walk();

  [[nodiscard]] int size() const { return count_; }
  [[nodiscard]] double reach(int i) const { return arcs_.reach[i]; }
  /// Whether the arc with this curvature gets as far as the one that the walk chose.
  [[nodiscard]] bool allows(int i, double curvature) const {
    return curvature >= arcs_.least[i] && curvature <= arcs_.most[i];
  }
  [[nodiscard]] Station start(int i) const {
    return {{{arcs_.x[i], arcs_.y[i]}, {arcs_.heading_x[i], arcs_.heading_y[i]}}, arcs_.from[i]};
  }
  [[nodiscard]] int parent(int i) const { return parents_[i]; }
  [[nodiscard]] OpenArc arc(int i) const;

 private:
  void make_room(int more);
  [[nodiscard]] bool is_too_long_for_floats(int batch) const;

  NodeArrays nodes_{};
  WalkLimits limits_{};
  double flattest_ = 0;
  /// The longest arc for which single precision will do; 0 once a longer one was met.
  double longest_rough_ = 0;
  bool is_short_ = false;  // the whole guide is no longer

  int count_ = 0;
  ArcArrays arcs_{};  // points into the next two
  std::array<std::vector<double>, 8> fields_;
  std::vector<int> from_;
  std::vector<int> parents_;
};

}  // namespace arcpost
