#include "read/drawing.hpp"

#include <algorithm>

#include "base/budget.hpp"
#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "curves/sample.hpp"
#include "design/doubles.hpp"
#include "design/join.hpp"
#include "design/select.hpp"
#include "read/dxf/dxf.hpp"
#include "read/svg/svg.hpp"

namespace arcpost {
bool is_drawing_file(const std::filesystem::path& file) {
  return extension_of(file) == ".svg" || extension_of(file) == ".dxf";
}

double joining_gap(const Settings& settings) {
  return std::max(settings.number("join").value_or(settings.number("tolerance").value_or(default_tolerance)),
                  same_point);
}

void select_and_place(Design& design, const Settings& settings, const Limits& limits) {
  const std::size_t left_out = design.unselected.size();
  select(design, settings);
  place(design, settings, left_out);
  if (design.paths.empty()) fail("at this scale nothing is left to cut; scale it less");
  for (const Path& path : design.paths) limits.check(Limit::coordinate, rough_bounds(path.pieces).reach());
}

Design parse_drawing(std::string bytes, const std::filesystem::path& file, const Settings& settings,
                     const Limits& limits) {
  Collector collector(file.string(), settings, limits);
  if (extension_of(file) == ".svg") {
    read_svg(std::move(bytes), collector);
  } else {
    read_dxf(std::move(bytes), collector);
  }
  Design design = collector.finish();
  select_and_place(design, settings, limits);

  const double tolerance = settings.number("tolerance").value_or(default_tolerance);
  const double gap = joining_gap(settings);
  const std::size_t doubles =
      drop_doubles(design.paths, std::max(std::min(gap, share::doubles * tolerance), same_point));
  const JoinCount joined = join_paths(design.paths, gap);
  join_paths(design.unselected, gap);
  for (Path& path : design.paths) path.has_double = doubles > 0;
  if (doubles > 0)
    design.notes.warn(NoteKind::doubled,
                      fmt::format("{} lay on top of another, and will be cut once", counted(doubles, "doubled shape")));
  if (joined.gaps > 0)
    design.notes.assume("join", fmt::format("{} of up to {} mm joined (--join)", counted(joined.gaps, "gap"),
                                            plain_number(joined.widest, 5)));
  return design;
}

}  // namespace arcpost
