#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace arcpost::cli {

/// A flag as help shows it and the parser takes it.
struct Flag {
  std::string name;
  char letter;        // or 0
  std::string value;  // empty for a switch
  std::string help;
  std::string_view group;
  bool is_setting = false;
};

/// What the command line offers. Help, the manual page, completion and the parser all go by this.
struct CommandSpec {
  std::string_view name;
  std::string_view operands;
  std::string_view purpose;
  /// Beside the settings, separated by spaces.
  std::string_view own_flags;
  /// As bits of `SettingUse`.
  unsigned settings;
  std::string_view examples;
  /// Further settings, separated by spaces.
  std::string_view named_settings{};

  [[nodiscard]] std::vector<Flag> flags() const;
};

std::span<const CommandSpec> command_specs();

}  // namespace arcpost::cli
