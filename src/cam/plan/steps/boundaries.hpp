#pragma once

#include <map>

#include "cam/plan/steps/plan_input.hpp"

namespace arcpost {

/// The source of what the tool keeps clear of, and does not cut.
constexpr std::uint32_t no_path = UINT32_MAX;
constexpr std::uint32_t no_waste = UINT32_MAX;

/// A fitted loop that the tool stays to the left of: one of a waste's, or an open path there and back.
struct Boundary {
  Contour loop{};
  std::uint32_t waste = no_waste;
  /// It goes round the waste, and not round a part in it.
  bool is_rim = false;
};

/// What one offset cuts: the walls of one waste, or open paths, that share a distance and a depth.
struct OffsetGroup {
  std::uint32_t waste = no_waste;
  bool is_finishing = false;
  double distance = 0;
  double finest_tolerance = infinity;
  double coarsest_tolerance = 0;
  std::vector<std::uint32_t> boundaries{};

  struct Order {
    /// Whose settings apply: the source itself, or a twin.
    std::uint32_t path;
    /// The wall runs against its path.
    bool is_backwards;
  };
  /// By source.
  std::map<std::uint32_t, Order> orders{};
};

struct Boundaries {
  std::vector<Boundary> all{};
  std::vector<OffsetGroup> groups{};
  bool has_open_paths = false;
};

Boundaries fit_boundaries(const PlanInput& input, Notes& notes);

}  // namespace arcpost
