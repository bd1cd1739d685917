#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "interpret/command.hpp"
#include "interpret/compensator.hpp"
#include "interpret/cycles.hpp"
#include "interpret/modes.hpp"
#include "interpret/offsets.hpp"
#include "interpret/text/conversational.hpp"
#include "interpret/text/lexer.hpp"
#include "interpret/tools.hpp"
#include "model/toolpath/move.hpp"

namespace arcpost {

/// Runs a program line by line, by one controller's rules and in its arithmetic. After a block that the controller
/// would refuse it carries on from that block's end point, so that one fault is reported once.
class Simulator {
 public:
  /// For lines that are run as they stand. Calls, cycles, compensation and rotation are then named as not simulated.
  explicit Simulator(const Profile& profile) : Simulator(profile, {}, false) {}
  /// For a whole program, whose lines the caller runs in their true order.
  Simulator(const Profile& profile, ToolTable tools, bool is_whole = true);
  Simulator(const Simulator&) = delete;
  Simulator& operator=(const Simulator&) = delete;
  ~Simulator() = default;

  /// For a program as `convert` writes it, whose own moves home and to a probe are no news. Compensation is
  /// left out, so that the moves are as they are programmed.
  void take_as_own() { is_own_ = true; }

  /// `line` has no line end. The results below hold until the next call.
  void run(std::string_view line);
  /// Gives up the moves that compensation still holds back, as if by one more line.
  void flush();
  /// What is wrong with the program as a whole.
  [[nodiscard]] std::optional<Note> finish() const;

  [[nodiscard]] const Block& block() const { return block_; }
  [[nodiscard]] const Command& command() const { return command_; }
  /// The tool's own moves that this line settled.
  [[nodiscard]] std::span<const Move> moves() const {
    return moved_ && is_plain_ ? std::span(&move_, 1) : std::span(moves_);
  }
  /// The line or arc as it is programmed; null if the line has none.
  [[nodiscard]] const Move* move() const { return moved_ ? &move_ : nullptr; }
  /// Seconds, if the line makes the machine stand still.
  [[nodiscard]] std::optional<double> pause() const { return pause_; }

  [[nodiscard]] const Modes& modes() const { return modes_; }
  [[nodiscard]] const Vec3& offset() const { return offsets_.total(); }
  [[nodiscard]] const Vec3& position() const { return position_; }
  /// In the program's units, from its own zero, with the very digits it last gave.
  [[nodiscard]] Vec3 programmed() const { return (1 / modes_.mm_per_unit) * (position_ - offset()); }
  /// The axes of the position that are known.
  [[nodiscard]] Axes known() const { return known_; }
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] Axes named_axes() const { return (block_.letters >> static_cast<unsigned>('X' - 'A')) & all_axes; }
  /// The position with any rotation applied.
  [[nodiscard]] Vec3 place() const { return rotation_.turned(position_); }
  [[nodiscard]] bool has_ended() const { return ended_; }

  // For whoever follows the program's flow.
  Variables& variables() { return lexer_.variables(); }
  void set_next_line(std::size_t line) { line_ = line - 1; }
  void enter_call();
  void leave_call();
  /// Something was not followed, and may have changed anything.
  void lose_track();
  /// The program is not run to its end.
  void halt() { ended_ = true; }

 private:
  struct SavedModes {
    std::optional<Modes> modes{};
    bool on_return = false;
  };

  void begin_line();
  void execute();
  void execute_as_grbl(std::string_view line);
  void end_program();
  void set_feed_and_speed();
  void set_spindle_and_tool();
  void set_modes();
  void set_blending();
  void run_once(int once);
  void dwell();
  void run_motion();
  void check_motion(int motion);
  void start_move(bool rapid);
  void aim();
  void aim_by_polar();
  void set_feed();
  void lose(Axes axes);

  // In simulator_paths.cpp.
  void run_special_motion(int motion);
  void run_cycle();
  void run_spline(int motion);
  void run_thread(int motion);
  void set_compensation();
  void end_compensation();
  /// Passes a programmed move through compensation and rotation.
  void emit(const Move& move);
  void turn_moves(std::size_t first);
  void rotate(const Rotation& rotation);
  void run_rotation_code();

  // In simulator_state.cpp.
  /// In mm. Nothing if it is unknown, which is a fault if there is a table.
  std::optional<ToolEntry> find_tool(double number);
  double tool_unit();
  void change_tool();
  [[nodiscard]] bool lets_tool_change() const;
  void set_tool_length();
  void set_tool_entry();
  void refuse_under_compensation();
  void save_or_restore_modes(int m_code);
  void restore_modes(const Modes& saved);
  [[nodiscard]] double revolutions_per_minute() const;
  std::optional<double> numbered_value(int number);
  std::optional<double> machine_value(const std::string& name);

  const Profile& profile_;
  bool is_whole_;
  bool is_own_ = false;
  Lexer lexer_;
  ConversationalLexer conversational_;
  CommandReader reader_;
  Block block_;
  Command command_;
  Modes modes_;
  std::vector<SavedModes> saved_{1};  // one for each level of call
  Offsets offsets_;
  Rotation rotation_;
  Cycles cycles_;
  Compensator compensator_;
  ToolTable tools_;
  double tool_ = 0;
  double next_tool_ = 0;
  double tool_length_ = 0;
  bool has_changed_tool_ = false;
  std::uint32_t chances_to_change_ = 0;
  /// Before compensation and rotation.
  Vec3 position_;
  Vec3 single_;       // the position as a single-precision controller holds it
  Vec2 last_handle_;  // of a G5
  Axes known_ = 0;
  Axes ever_named_ = 0;
  /// Axes that something unsimulated has moved. Those never yet named are only taken to be at 0.
  Axes lost_ = 0;
  Move move_;
  bool moved_ = false;
  /// Whether `move_` is also the tool's, as nearly always.
  bool is_plain_ = true;
  std::vector<Move> moves_;
  std::optional<double> pause_;
  std::size_t line_ = 0;
  bool has_words_ = false;
  bool opened_by_percent_ = false;
  bool ended_ = false;
};

}  // namespace arcpost
