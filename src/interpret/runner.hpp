#pragma once

#include <functional>
#include <optional>

#include "interpret/simulator.hpp"
#include "interpret/totals.hpp"

namespace arcpost {

/// Runs a program through the simulator and keeps its totals.
class ProgramRunner {
 public:
  explicit ProgramRunner(const Profile& profile) : simulator_(profile), totaliser_(profile) {}

  /// For a whole program, whose lines the caller runs in their true order.
  ProgramRunner(const Profile& profile, const ToolTable& tools) : simulator_(profile, tools), totaliser_(profile) {}

  using OnMove = std::function<void(const Move&)>;

  /// `on_move`, if given, sees each move.
  void run(std::string_view line, const OnMove& on_move = {});
  /// Runs whole lines.
  void run_all(std::string_view text, const OnMove& on_move = {});
  /// For a problem that the caller has found.
  void report(const Note& problem) { enter(problem, false); }
  RunTotals finish(const OnMove& on_move = {});

  /// Leaves the totaliser's work, a third of the whole, for later. Each log that is taken must be posted, in order.
  void keep_a_log() { log_.emplace(); }
  MoveLog take_log() { return log_->take(); }
  /// This may run on one thread while lines are run on another.
  void post(const MoveLog& log) { log.post_to(totaliser_); }
  /// Asks for the time at which a line is reached, before its moves are posted and on the same thread.
  void mark_line(std::size_t line) { totaliser_.mark_line(line); }

  [[nodiscard]] const Simulator& simulator() const { return simulator_; }
  Simulator& simulator() { return simulator_; }

 private:
  void take_results(const OnMove& on_move);
  void enter(const Note& problem, bool is_repeat);

  Simulator simulator_;
  std::optional<MoveLog> log_;
  std::size_t last_line_ = 0;
  bool is_repeat_ = false;
  alignas(64) Totaliser totaliser_;  // in cache lines of its own, as another thread may be writing it
};

}  // namespace arcpost
