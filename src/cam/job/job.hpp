#pragma once

#include <string>
#include <vector>

#include "cam/job/cut_settings.hpp"
#include "model/machine/profile.hpp"
#include "model/parts/areas.hpp"

namespace arcpost {

/// Some paths that are cut in one way, with one tool.
struct Operation {
  std::string name;
  std::vector<std::uint32_t> paths;
  std::shared_ptr<const CutSettings> settings;
};

/// All that is to be cut, and with what. It is a plain value: lowering makes it, and no later stage changes it.
struct Job {
  Design design{};
  /// Of the machine.
  Profile profile{};
  /// For the whole job: the flags, then the design's, then the profile's.
  Settings settings{};
  Stock stock{};
  std::vector<Tool> tools{};
  std::vector<Operation> operations{};
  PathSettings by_path{};
  /// What the closed paths with a side make of the sheet.
  Parts parts{};
  /// What the pockets and the fills clear.
  std::vector<Area> areas{};
  /// A warning for each setting that no operation obeys.
  std::vector<Note> unobeyed{};
  Box extent{};
  double finest_tolerance = infinity;

  /// 0 unless the tool is a knife.
  [[nodiscard]] double blade_offset() const {
    return profile.tool.kind == Head::knife ? settings.number("blade_offset").value_or(usual_blade_offset) : 0;
  }
};

}  // namespace arcpost
