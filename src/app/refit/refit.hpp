#pragma once

#include <functional>

#include <map>
#include <optional>
#include <string>

#include "engine/fit/options.hpp"
#include "interpret/runner.hpp"
#include "interpret/text/line_reader.hpp"

namespace arcpost {

struct RefitOptions {
  double tolerance = default_tolerance;
  /// By default 20°, but for the facets of a small circle.
  std::optional<double> corner_angle{};
  double max_kink = 0;
  /// Until the program says.
  std::optional<bool> relative_extrusion{};
  bool lines_only = false;
  std::optional<int> effort{};
  /// Called with the bytes read so far.
  std::function<void(std::size_t)> progress{};
  std::function<void(const Move&)> on_original_move{};
};

FitOptions fit_options_of(const RefitOptions& options);

struct Refitted {
  std::string machine{};
  RunTotals before{};
  RunTotals after{};
  std::size_t bytes_before = 0;
  std::size_t bytes_after = 0;
  std::size_t runs_changed = 0;
  std::size_t runs_not_worth_it = 0;
  double deviation = 0;
  /// The bits of `Unstated` that the new moves rely on.
  unsigned assumed = 0;
  bool has_set_a_plane = false;
  /// Each straight feed move was left alone for a reason, had no neighbour for a reason, or was in a run.
  std::map<std::string_view, std::size_t> held{};
  std::map<std::string_view, std::size_t> alone{};
  std::size_t moves_in_runs = 0;
};

/// Streams a program from `reader` to `write`, in bounded memory. `start` is what has already been taken from it.
Refitted refit_program(LineReader& reader, std::string start, const Profile& profile, const RefitOptions& options,
                       const std::function<void(std::string_view)>& write);

}  // namespace arcpost
