#include "base/error.hpp"
#include "base/text.hpp"
#include "cam/lower/steps.hpp"

namespace arcpost {

Pocketing Pocketing::lower(SettingReader& in, CutSettings& cut) {
  const Place place = in.place("operation");
  if (in.machine.head != Head::spindle) fail_at(place, "only a spindle cuts pockets; use the operation fill");
  lower_fit(in, cut);
  lower_passes(in, cut);
  lower_entry(in, cut, Entry::helix);
  Pocketing pocket{.wall = lower_wall(in, cut, std::nullopt)};
  if (cut.radius == 0) fail_at(place, "a pocket needs the tool's width; add `tool_diameter`");
  if (cut.radius + pocket.wall.stock <= 0 || (pocket.wall.finish_pass && pocket.wall.stock > cut.radius))
    fail_at(in.place("stock_to_leave"), "a pocket's stock must be under the tool's radius here; give less");
  constexpr double usual_share = 0.4;
  const double diameter = 2 * cut.radius;
  pocket.stepover = in.read("stepover").share("stepover")
                        ? in.number("stepover") * diameter
                        : in.assumed("stepover", usual_share * diameter, "a pocket's rings are {} mm apart");
  if (pocket.stepover > diameter + same_point)
    fail_at(in.place("stepover"),
            "a `stepover` of {} mm is wider than the tool, and would leave walls; give at most {} mm",
            plain_number(pocket.stepover), plain_number(diameter));
  pocket.previous_radius = in.number("previous_diameter") / 2;
  if (pocket.previous_radius > 0 && pocket.previous_radius <= cut.radius)
    fail_at(in.place("previous_diameter"),
            "`previous_diameter` is no larger than this tool, which would have nothing to clear; give the larger "
            "cutter's");
  return pocket;
}

}  // namespace arcpost
