#pragma once

#include <string>

#include "app/commands/report.hpp"
#include "model/design/design.hpp"

namespace arcpost::serve {

/// The design's paths, those that are not cut too, for the page to draw and choose from. src/app/serve/page/shapes.js
/// names the fields.
std::string shapes_json(const Design& design);

/// What holds for each of the paths that are cut, as it would be typed. `lists` has each set of settings once, and
/// `ofShape` each path's place in it. `ofMachine` is what the profile gives where the design says nothing.
Json held_settings(const Design& design, const Settings& of_machine);

}  // namespace arcpost::serve
