#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/machine/profile.hpp"
#include "model/toolpath/move.hpp"

namespace arcpost {

/// The path that the controller commands for these moves: arcs as its chords, and level corners as it blends them.
std::vector<Move> commanded_path(const std::vector<Move>& moves, const Profile& profile);

/// A warning, if it is not known how far this controller strays from the program.
std::optional<std::string> doubt_about_motion(const Profile& profile);

}  // namespace arcpost
