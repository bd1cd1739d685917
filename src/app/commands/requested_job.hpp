#pragma once

#include "app/commands/request.hpp"
#include "cam/link/link.hpp"
#include "cam/plan/plan.hpp"
#include "post/precision.hpp"

namespace arcpost {

/// A design with its machine, and every setting resolved.
struct Job {
  Job(Design read, const Request& asked);

  [[nodiscard]] bool in_inches();
  /// Throws an input error if the machine cannot hold the finest tolerance.
  [[nodiscard]] Precision precision();
  /// Found when first asked for.
  const Parts& parts();
  /// Of the pockets and the fills; found when first asked for.
  const std::vector<Area>& areas();
  [[nodiscard]] Plan plan(const Precision& precision);
  /// Goes back to these notes, so that the next plan can be made with this `FitContext::share`.
  void begin_again(const Notes& notes, double fit_share);
  [[nodiscard]] Travel travel() const;
  /// 0 unless the tool is a knife.
  [[nodiscard]] double blade_offset() const;

  const Request& request;
  Design design;
  Profile profile;
  /// For the whole job: flags, then the design's, then the profile's.
  Settings settings;
  PathSettings by_path;
  Box extent;
  double finest_tolerance = infinity;

 private:
  [[nodiscard]] MachineFacts machine_facts() const;

  std::optional<Parts> parts_;
  double fit_share_ = 1;
  std::optional<std::vector<Area>> areas_;
};

}  // namespace arcpost
