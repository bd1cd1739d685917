#pragma once

#include "interpret/playback.hpp"
#include "interpret/sinumerik/expression.hpp"
#include "interpret/sinumerik/line.hpp"

namespace arcpost::sinumerik {

/// Decides which line runs next: jumps, conditions, loops, repeats and subprograms.
class Flow {
 public:
  Flow(Playback& playback, Variables& variables) : playback_(playback), variables_(variables) {}

  /// Before a line is run. Returns false if the line starts another program, and so ends this one.
  bool begin_line(const SourceLine& line);
  void begin_plain_line(bool has_a_number);
  /// After a line has been run.
  void end_line();
  /// Runs the statement that starts with this keyword, whose rest it takes off the text. Returns false for any other.
  bool run(std::string_view keyword, std::string_view& text);
  /// Returns false if no subprogram of that name is in this file.
  bool call(const std::string& name, const Variables::Arguments& arguments, double turns);
  /// Returns false if no subprogram is running.
  bool leave_call();
  [[nodiscard]] bool is_in_a_call() const;

 private:
  using Mark = Playback::Mark;
  using Found = Playback::Found;

  /// A subprogram, or the lines that a REPEAT runs.
  struct Call {
    Mark start;
    Mark back;
    double turns_left;
    /// For a REPEAT, the last line.
    std::optional<std::size_t> last_line{};
    /// The caller's.
    Mark program{};
  };

  /// NaN if it is unknown, which is reported.
  double take_condition(std::string_view& text);
  void run_if(std::string_view& text);
  void run_case(std::string_view& text);
  void jump(std::string_view keyword, std::string_view& text, bool is_taken);
  void start_loop(std::string_view keyword, std::string_view& text);
  void end_loop(std::string_view keyword, std::string_view& text);
  void repeat(bool is_one_block, std::string_view& text);
  void enter(const Call& call);
  std::optional<Found> find_ahead(const std::string& target, Mark from);
  std::optional<Found> find_behind(const std::string& target);
  /// The line that closes what this one opens, or for an IF its ELSE too.
  std::optional<Found> find_closer(std::string_view opener, bool stops_at_else);

  Playback& playback_;
  Variables& variables_;
  Laps laps_;
  /// Where the program or subprogram that is running starts.
  Mark program_;
  bool has_started_ = false;
  /// Until then, numbered lines need not be kept as labels.
  bool has_jumped_to_a_number_ = false;
  std::vector<Call> calls_;
  /// The line that opens each loop, by the number of the line that closes it.
  std::map<std::size_t, Mark> loops_;
  /// The FOR that comes next was jumped back to.
  bool is_next_turn_ = false;
  std::map<std::pair<std::size_t, std::string>, std::optional<Found>> behind_;
};

}  // namespace arcpost::sinumerik
