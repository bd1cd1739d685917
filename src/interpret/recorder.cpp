#include "interpret/recorder.hpp"

#include <utility>

namespace arcpost {

void Recorder::deliver(std::span<const Move> moves, bool holds_more) {
  for (const Move& move : moves) {
    while (!waiting_.empty() && waiting_.front().stamp <= move.chances_to_change) release_first();
    drill_ ? drill_->strokes.push_back(move) : recording.sink(move, move.line);
  }
  while (!waiting_.empty() && !holds_more) release_first();
}

void Recorder::release_first() {
  Waiting first = std::move(waiting_.front());
  waiting_.pop_front();
  if (!first.action) return close_hole();
  if (auto* drill = std::get_if<action::Drill>(&*first.action)) {
    drill_ = std::move(*drill);
    drill_line_ = first.line;
  } else {
    recording.sink(*first.action, first.line);
  }
}

void Recorder::close_hole() {
  std::optional<action::Drill> drill = std::exchange(drill_, std::nullopt);
  if (!drill || drill->strokes.empty()) return;
  // The strokes have been through any frame, and the hole has not.
  Hole& hole = drill->hole;
  const double shift = drill->strokes.front().from.z - hole.approach;
  for (double* height : {&hole.approach, &hole.top, &hole.bottom, &hole.clear}) *height += shift;
  drill->is_upright = drill->is_upright && hole.bottom < hole.approach;
  if (hole.pecks.first >= hole.top - hole.bottom) hole.pecks = {};
  recording.sink(std::move(*drill), drill_line_);
}

}  // namespace arcpost
