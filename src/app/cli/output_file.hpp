#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace arcpost::cli {

/// A file that appears under its name whole or not at all. Whatever goes wrong throws an input error.
class OutputFile {
 public:
  /// An empty name or `-` is standard output. That, a pipe and a device are written to directly.
  explicit OutputFile(const std::filesystem::path& name);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view text);
  /// Makes sure that all is on the disk. Several files can be readied before any is committed.
  void ready();
  void commit();

 private:
  [[noreturn]] void refuse() const;

  std::string shown_;
  std::filesystem::path target_;
  std::string temporary_;
  int descriptor_ = -1;
};

/// Makes an interrupt remove unfinished files, and a closed pipe or a full quota an error rather than a silent death.
void guard_outputs_against_signals();

}  // namespace arcpost::cli
