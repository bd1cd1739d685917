#include "model/toolpath/action.hpp"

#include <algorithm>

namespace arcpost {

std::vector<Action> plain_actions_of(const action::Drill& drill, const action::Spindle& spindle) {
  const std::vector<Move>& strokes = drill.strokes;
  const auto bottom = std::ranges::max_element(
      strokes, {}, [&](const Move& stroke) { return stroke.rapid ? 0 : norm(stroke.to - strokes.front().from); });
  const bool stops = drill.hole.exit == Hole::Exit::stopped;
  std::vector<Action> actions;
  for (auto stroke = strokes.begin(); stroke != strokes.end(); ++stroke) {
    if (stroke->from != stroke->to) actions.emplace_back(*stroke);
    if (stroke == bottom && drill.hole.dwell > 0) actions.emplace_back(action::Wait{drill.hole.dwell});
    if (stroke == bottom && stops) actions.emplace_back(action::Spindle{0, spindle.speed});
  }
  if (stops) actions.emplace_back(spindle);
  return actions;
}

}  // namespace arcpost
