#pragma once

#include <chrono>
#include <cstdlib>
#include <mutex>

namespace arcpost::cli {

/// One line on a terminal that shows how far a long job is. It is wiped when this goes.
class Progress {
 public:
  Progress() = default;
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { wipe(); }

  /// Whether anything would show it: a terminal, or LinuxCNC's bar when this runs as its filter.
  [[nodiscard]] bool is_wanted(bool is_quiet) const;

  /// `share` is under 0 if the end is unknown.
  void show(double share);
  void wipe();

 private:
  using Clock = std::chrono::steady_clock;

  std::mutex mutex_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_ = start_ + std::chrono::milliseconds(300);  // a short job shows none
  bool shown_ = false;
  int percent_ = 0;
  bool is_filter_ = std::getenv("AXIS_PROGRESS_BAR") != nullptr;
};

}  // namespace arcpost::cli
