#pragma once

#include <map>

#include "cam/lower/setting_reader.hpp"

namespace arcpost {

/// Finds the settings that are given and that no operation obeys. A value of the job or a flag must be obeyed by any
/// operation, and one in a table by an operation of that table's paths. A tool's or a machine's defaults need not be
/// obeyed.
class SettingAudit {
 public:
  /// What one operation did with its settings.
  struct Use {
    const std::vector<std::string>& declared;
    const std::set<std::string, std::less<>>& read;
  };

  void add(const SettingSources& sources, const Use& use);

  /// Each names its setting.
  [[nodiscard]] std::vector<Note> warnings(const MachineFacts& machine) const;

 private:
  struct Verdict {
    bool is_declared = false;
    bool is_read = false;
  };
  /// By the setting's name, and its line if it stands in a table of paths.
  std::map<std::pair<std::string, std::size_t>, Verdict> verdicts_;
};

}  // namespace arcpost
