#include "app/draw/scene.hpp"

namespace arcpost {
namespace {

Stroke stroke_of(const Move& move, MoveRole role) {
  if (move.rapid || role == MoveRole::dark) return Stroke::rapid;
  if (role == MoveRole::tab) return Stroke::tab;
  if (!move.is_sideways()) return Stroke::plunge;
  if (role == MoveRole::ramp) return Stroke::ramp;
  if (role == MoveRole::lead) return Stroke::lead;
  return move.is_arc() ? Stroke::arc : Stroke::line;
}

}  // namespace

std::vector<Note> alerts_of(const Scene& scene) {
  std::vector<Note> alerts;
  for (const Note& problem : scene.problems) {
    const auto move = std::partition_point(scene.moves.begin(), scene.moves.end(),
                                           [&](const Move& earlier) { return earlier.line < problem.line; });
    Note& alert = alerts.emplace_back(problem);
    if (problem.line > 0) alert.text = "line " + std::to_string(problem.line) + ": " + alert.text;
    if (!alert.at && problem.line > 0 && move != scene.moves.end()) alert.at = move->to.xy();
  }
  alerts.insert(alerts.end(), scene.warnings.begin(), scene.warnings.end());
  std::stable_partition(alerts.begin(), alerts.end(), [](const Note& alert) { return alert.is_error(); });
  return alerts;
}

std::vector<DrawnMove> drawn_moves(const Scene& scene) {
  constexpr double accuracy = 5e-4;  // mm
  std::vector<DrawnMove> drawn;
  std::vector<Segment> parts;
  for (std::size_t i = 0; i < scene.moves.size(); ++i) {
    const Move& move = scene.moves[i];
    if ((move.known_to & axes_xy) != axes_xy) continue;
    parts.clear();
    if ((move.known_from & axes_xy) == axes_xy) move.append_plan(accuracy, parts);
    if (parts.empty()) parts.push_back({move.to.xy(), move.to.xy()});
    for (const Segment& part : parts)
      drawn.push_back({part, stroke_of(move, scene.facts.empty() ? MoveRole::cut : scene.facts[i].role), i});
  }
  return drawn;
}

}  // namespace arcpost
