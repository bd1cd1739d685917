#pragma once

#include "interpret/simulator.hpp"
#include "interpret/sinumerik/expression.hpp"

namespace arcpost::sinumerik {

/// A cycle or a subprogram with the values that it is given, in the program's units.
struct Invocation {
  std::string name;
  Variables::Arguments arguments{};

  /// 0 if it is left out.
  [[nodiscard]] double operator[](std::size_t i) const { return i < arguments.size() ? arguments[i].value_or(0) : 0; }
  [[nodiscard]] bool has(std::size_t i) const { return i < arguments.size() && arguments[i]; }
  [[nodiscard]] bool is_known() const;
};

/// CYCLE81 to CYCLE89, and CYCLE840.
bool is_a_drilling_cycle(std::string_view name);
/// Runs one of those where the tool stands.
void run_drilling_cycle(const Invocation& cycle, Simulator& simulator);
/// The places of HOLES1, HOLES2 or CYCLE801; nothing for any other cycle.
std::optional<std::vector<Vec2>> pattern_of(const Invocation& cycle);

}  // namespace arcpost::sinumerik
