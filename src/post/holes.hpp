#pragma once

#include "post/values.hpp"

// Canned cycles in each controller's words.
namespace arcpost {

/// Whether the controller has a cycle that makes this hole.
bool has_cycle_for(const Hole& hole, const Profile& profile);

/// For a hole that it has a cycle for. In G-code the tool must stand at the hole's `clear`, unless that is its
/// `approach`. A tap turns at the speed in `values`.
Lines lines_of(const HoleCycle& cycle, const Profile& profile, const Precision& precision, const Values& values);

}  // namespace arcpost
