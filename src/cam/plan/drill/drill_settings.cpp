#include "base/error.hpp"
#include "base/text.hpp"
#include "cam/lower/steps.hpp"

namespace arcpost {

Drilling Drilling::lower(SettingReader& in, CutSettings& cut) {
  if (!in.machine.moves_z)
    fail_at(in.place("operation"), "only a tool that moves in Z can drill; cut the holes as profiles");
  cut.speeds.feed = in.assumed("feed", usual_feed, "the feed is {} mm/min");
  cut.speeds.plunge_feed =
      in.assumed("plunge_feed", usual_plunge_feed(cut.speeds.feed), "the tool plunges at {} mm/min");
  lower_heights(in, cut);
  in.read(in.has("peck") ? "peck" : "step_down");
  in.read("dwell");
  return {drill_stroke(in, cut.depths)};
}

}  // namespace arcpost
