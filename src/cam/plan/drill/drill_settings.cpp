#include "base/error.hpp"
#include "base/text.hpp"
#include "cam/lower/steps.hpp"

namespace arcpost {

namespace {

/// A drill has one feed. `feed` gives it, unless that is a milling feed too, or a `plunge_feed` stands as near.
double drilling_feed(SettingReader& in) {
  const bool is_outbid = in.has("plunge_feed") && in.sources.rank_of("plunge_feed") <= in.sources.rank_of("feed");
  if (in.has("feed") && !in.shares_its_feed && !is_outbid) return in.number("feed");
  if (in.has("plunge_feed")) return in.number("plunge_feed");
  return in.assumed("plunge_feed", usual_plunge_feed(in.number("feed", usual_feed)), "the tool plunges at {} mm/min");
}

}  // namespace

Drilling Drilling::lower(SettingReader& in, CutSettings& cut) {
  if (!in.machine.moves_z)
    fail_at(in.place("operation"), "only a tool that moves in Z can drill; cut the holes as profiles");
  cut.speeds.feed = cut.speeds.plunge_feed = drilling_feed(in);
  lower_heights(in, cut);
  in.read(in.has("peck") ? "peck" : "step_down");
  in.read("dwell");
  const DrillStroke stroke = drill_stroke(in, cut.depths);
  if (stroke.peck > 0) in.read("chip_break");
  return {stroke};
}

}  // namespace arcpost
