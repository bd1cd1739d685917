#include "operations/mistakes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "curves/sample.hpp"
#include "fit/fit.hpp"
#include "operations/nesting.hpp"

namespace arcpost {
namespace {

/// The gap, if it is small enough to be missed on the screen.
std::optional<double> slight_gap(const Path& path) {
  constexpr double share = 0.02;  // of the path's size
  const double gap = distance(path.pieces.front().start(), path.pieces.back().end());
  return gap <= share * norm(rough_bounds(path.pieces).size()) ? std::optional(gap) : std::nullopt;
}

Contour rough_contour(const Path& path) {
  constexpr double share = 1e-4;  // of the path's size: enough to tell what lies inside it
  const double accuracy = std::max(share * norm(rough_bounds(path.pieces).size()), same_point);
  Contour contour;
  for (const Segment& segment : sample_pieces(bridged(path.pieces, true, same_point), accuracy))
    contour.push_back({segment});
  if (!contour.empty()) contour.back().end = contour.front().start;
  return contour;
}

}  // namespace

void warn_of_open_paths(const Design& design, const PathSettings& settings, Notes& notes) {
  std::vector<Note> nearly_closed;
  std::vector<Note> open;
  for (std::size_t i = 0; i < design.paths.size(); ++i) {
    const Path& path = design.paths[i];
    const bool is_automatic = settings[i]->side == Side::automatic;
    if (path.closed || !(is_automatic || (settings[i]->side == Side::on && settings[i]->has_tabs()))) continue;
    if (const std::optional<double> gap = slight_gap(path)) {
      nearly_closed.push_back(
          {NoteKind::open_path,
           fmt::format("{} is open by {} mm, so it is cut on the line with no tabs, and any holes in it are taken for "
                       "parts; to close it, give --join {} for a drawing, or closed = true for a design file's path",
                       path.title(), plain_number(*gap), plain_number(std::floor(*gap * 100 + 1.01) / 100)),
           path.pieces.front().start()});
    } else if (is_automatic) {
      open.push_back({NoteKind::open_path,
                      path.title() + " is open, so it is cut on the line; if it should be closed, try a wider --join",
                      path.pieces.front().start()});
    }
  }
  notes.warn_each(nearly_closed);
  notes.warn_each(open);
}

void warn_of_specks(const std::vector<Contour>& contours, const Design& design, double last_digit, Notes& notes) {
  std::vector<Note> messages;
  for (std::size_t i = 0; i < contours.size(); ++i) {
    if (std::all_of(contours[i].begin(), contours[i].end(), [&](const Segment& segment) {
          return distance(segment.end, contours[i].front().start) < last_digit;
        }))
      messages.push_back({NoteKind::not_cut, design.paths[i].title() + " is too small to print, and is at most a dot",
                          design.paths[i].pieces.front().start()});
  }
  notes.warn_each(messages);
}

void warn_of_lone_holes(const std::vector<Trace>& traces, const Design& design, Notes& notes) {
  if (design.unselected.empty()) return;
  std::vector<const Contour*> contours(traces.size());
  for (std::size_t i = 0; i < traces.size(); ++i) {
    if (traces[i].settings->side == Side::automatic && traces[i].offset > 0 && traces[i].nesting == 0)
      contours[i] = &traces[i].contour;
  }
  if (std::all_of(contours.begin(), contours.end(), [](const Contour* contour) { return contour == nullptr; })) return;
  std::vector<Contour> unselected;
  unselected.reserve(design.unselected.size());
  for (const Path& path : design.unselected)
    contours.push_back(path.closed ? &unselected.emplace_back(rough_contour(path)) : nullptr);
  const Nesting nesting(contours);
  for (std::size_t i = 0; i < traces.size(); ++i) {
    if (nesting.parents(i).empty() || nesting.parents(i).front() < traces.size()) continue;
    return notes.warn(NoteKind::side, fmt::format("{} is cut outside, as a part, but lies in a shape that is not "
                                                  "selected; for holes alone, give --side inside",
                                                  design.paths[traces[i].path].title()));
  }
}

void warn_of_loose_parts(const std::vector<Trace>& traces, const Design& design, Notes& notes) {
  const auto may_free = [&](const Trace& outer, const Trace& inner) {
    const double bottom = outer.settings->levels.back();
    return outer.path != inner.path && outer.tabs.empty() && (outer.offset > 0 || bottom < 0) &&
           bottom <= inner.settings->levels.back();
  };
  const Nesting nesting(contours_of(traces));
  for (std::size_t i = 0; i < traces.size(); ++i) {
    for (const std::uint32_t outer : nesting.parents(i)) {
      if (outer > i || !may_free(traces[outer], traces[i])) continue;
      return notes.warn(
          NoteKind::loose,
          fmt::format("{} is cut out before {}, which lies inside it and may then be loose; change their order, or "
                      "give --order auto",
                      design.paths[traces[outer].path].title(), design.paths[traces[i].path].title()));
    }
  }
}

}  // namespace arcpost
