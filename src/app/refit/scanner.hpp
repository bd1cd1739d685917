#pragma once

#include <map>
#include <memory>
#include <string_view>
#include <utility>

#include "app/refit/doubts.hpp"
#include "app/refit/extruder.hpp"
#include "app/refit/refit.hpp"
#include "app/refit/run.hpp"
#include "app/refit/spelling.hpp"
#include "app/refit/unstated.hpp"
#include "interpret/runner.hpp"
#include "interpret/text/line_reader.hpp"

namespace arcpost {

/// Follows a program with the simulator, and finds the runs that are safe to replace.
class Scanner {
 public:
  /// `text` is what has already been taken from the reader.
  Scanner(LineReader& reader, std::string text, const Profile& profile, const RefitOptions& options)
      : reader_(reader),
        profile_(profile),
        runner_(profile),
        extruder_(profile.codes.relative_extrusion, options.relative_extrusion),
        unstated_(profile),
        on_move_(options.on_original_move),
        text_(std::move(text)) {
    runner_.keep_a_log();
  }

  /// Null at the end of the program.
  std::unique_ptr<Batch> next();
  /// For each batch in order. This may run on one thread while the next is scanned on another.
  void post(Batch& batch) { runner_.post(std::exchange(batch.log, {})); }

  RunTotals finish() { return runner_.finish(); }
  /// How many lines were left alone, by the reason.
  [[nodiscard]] const std::map<std::string_view, std::size_t>& held() const { return held_; }
  /// How many moves had no neighbour to merge with, by what parted them from the next.
  [[nodiscard]] const std::map<std::string_view, std::size_t>& alone() const { return alone_; }
  /// The moves of all other runs.
  [[nodiscard]] std::size_t moves_in_runs() const { return moves_in_runs_; }

 private:
  void scan(const Line& line, std::size_t begin);
  /// Why a feed move cannot be part of a run; empty if it can.
  [[nodiscard]] std::string_view reason_to_hold(std::string_view doubt, std::string_view comment) const;
  /// Why it cannot be part of the open one.
  [[nodiscard]] std::string_view reason_to_part(double length, double extruded, std::string_view comment) const;
  void open_run(std::size_t begin, const Extruder::Push& push, std::string_view comment);
  void extend_run(double length, double extruded);
  void close_run(std::string_view reason);

  LineReader& reader_;
  const Profile& profile_;
  ProgramRunner runner_;
  Doubts doubts_;
  Extruder extruder_;
  UnstatedModes unstated_;
  NumberHabits habits_;
  std::function<void(const Move&)> on_move_;
  std::string text_;
  std::size_t scanned_ = 0;
  std::vector<MoveRun> runs_;
  std::optional<MoveRun> open_;
  double open_length_ = 0;
  double open_feed_ = 0;
  double open_speed_ = 0;
  Vec3 last_step_;
  std::string open_comment_;
  std::optional<double> first_number_;  // of the open run
  double reach_ = 0;
  std::map<std::string_view, std::size_t> held_;
  std::map<std::string_view, std::size_t> alone_;
  std::size_t moves_in_runs_ = 0;
};

}  // namespace arcpost
