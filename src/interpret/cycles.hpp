#pragma once

#include <optional>
#include <vector>

#include "interpret/modes.hpp"
#include "interpret/text/block.hpp"
#include "model/machine/profile.hpp"
#include "model/toolpath/hole.hpp"
#include "model/toolpath/move.hpp"

namespace arcpost {

/// Turns drilling, boring and tapping cycles into moves. It remembers the words that a later hole may leave out.
class Cycles {
 public:
  struct Step {
    Vec3 to;
    bool rapid;
    bool starts_a_hole = false;
    bool ends_a_hole = false;
  };

  explicit Cycles(const Profile& profile) : profile_(profile) {}

  static bool is_cycle(int motion, const Profile& profile) {
    return motion > code::anticlockwise && is_listed_cycle(motion, profile);
  }

  /// For any other move: the next cycle starts afresh.
  void cancel() {
    words_.letters = 0;
    start_height_.reset();
    has_given_up_ = false;
  }
  /// A hole was not followed, so nor can those be that take their words from it.
  void give_up() { has_given_up_ = true; }

  /// `position` and `offset` are in mm. Returns no steps if the block is refused or too long, and adds why to it.
  std::vector<Step> run(Block& block, const Modes& modes, const Vec3& position, const Vec3& offset);
  /// What the last block did at each of its holes. `feed` is in mm/min.
  [[nodiscard]] Hole hole(const Modes& modes, double feed) const;
  /// The seconds that the last block waited.
  [[nodiscard]] double dwell() const { return dwell_; }

 private:
  struct Heights {
    double bottom;
    double retract;  // the R plane
    double clear;    // where it ends
  };

  static bool is_listed_cycle(int motion, const Profile& profile);
  bool take_words(Block& block, const Modes& modes);
  /// Haas gives shrinking pecks by I, J and K.
  [[nodiscard]] bool has_shrinking_pecks(int cycle) const;
  void make_pecks(const Modes& modes, Vec2 at, const Heights& heights, std::vector<Step>& steps) const;
  [[nodiscard]] double repeats_of(const Block& block) const;
  void make_hole(const Modes& modes, Vec2 at, const Heights& heights, double middle, std::vector<Step>& steps) const;

  const Profile& profile_;
  Block words_;
  Heights heights_{};
  int last_cycle_ = code::none;
  std::optional<double> start_height_;
  double dwell_ = 0;
  bool has_given_up_ = false;
};

}  // namespace arcpost
