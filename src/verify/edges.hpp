#pragma once

#include "verify/cuts.hpp"

namespace arcpost {

/// How far the tool comes inside its distance from a wall, and how far it strays from all that it might follow.
void measure_cuts(const Cuts& cuts, const References& references, Comparison& result);

/// How far the tool stays from where it should have been: on each line, and beside each wall that it can reach.
Worst measure_uncut(const Cuts& cuts, const References& references);

/// A place on a wall or a line that is not cut to its depth, and is too long to be a tab.
struct Shallow {
  Vec2 at;
  double bottom;
};

std::optional<Shallow> find_shallow(const Cuts& cuts, const References& references);

/// The first rapid below Z0 that meets stock which no earlier cut has taken away; its `near` is where.
std::optional<Worst> find_rapid_in_stock(const Cuts& cuts, const References& references);

}  // namespace arcpost
