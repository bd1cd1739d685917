#pragma once

#include "cam/plan/steps/measured_contour.hpp"
#include "cam/plan/steps/passes.hpp"

namespace arcpost {

/// Collects the moves of one chain into cuts, and gives each its feed. It knows where the tool is, but not where it
/// should go.
class CutBuilder {
 public:
  CutBuilder(const Chain& chain, const PassContext& context);

  /// The tool comes up, and goes over `start`. `focus` is the height of a laser that sinks from pass to pass.
  void begin_cut(Vec2 start, std::optional<double> focus);
  void go_to_height(double z, MoveRole role_if_rising = MoveRole::plunge);
  /// From the present height to `z`.
  void move(const FittedSegment& segment, double z, MoveRole role);
  /// Sinks to `z` while it goes out along the stretches, which start at `from`, and back again, `trips` times.
  void zigzag(const std::vector<MeasuredContour::Stretch>& stretches, double from, double z, double trips,
              MoveRole role);
  /// The moves from here on run past the start of a torch's small hole.
  void begin_overcut() { cuts_.back().overcut_from = cuts_.back().moves.size(); }

  /// Makes a cut with no compensation that comes before the present one, and then goes on with that.
  template <typename Moves>
  void insert_plain_cut(Vec2 start, const Moves& make_moves) {
    const Vec3 at = at_;
    const FittedSegment last = last_;
    begin_cut(start, cuts_.back().focus);
    cuts_.back().setup.compensation = Compensation::computer;
    make_moves();
    std::iter_swap(cuts_.end() - 1, cuts_.end() - 2);
    at_ = at;
    last_ = last;
  }

  [[nodiscard]] double height() const { return at_.z; }
  [[nodiscard]] bool has_moved() const { return !cuts_.back().moves.empty(); }
  /// The last move that went sideways.
  [[nodiscard]] const FittedSegment& last() const { return last_; }

  std::vector<Cut> finish();

 private:
  [[nodiscard]] double feed_on(const Segment& segment, MoveRole role) const;

  const Chain& chain_;
  const CutSettings& settings_;
  const PassContext& context_;
  bool is_small_hole_;
  std::vector<Cut> cuts_;
  Vec3 at_;
  FittedSegment last_;
};

}  // namespace arcpost
