#pragma once

#include <optional>
#include <string_view>

#include "check/command.hpp"
#include "check/modes.hpp"
#include "check/move.hpp"
#include "check/offsets.hpp"
#include "gcode/conversational.hpp"
#include "gcode/lexer.hpp"

namespace arcpost {

/// Runs a program line by line, by one controller's rules and in its arithmetic. After a block that the controller
/// would refuse it carries on from that block's end point, so that one fault is reported once.
class Simulator {
 public:
  explicit Simulator(const Profile& profile);

  /// `line` has no line end. The results below hold until the next call.
  void run(std::string_view line);
  /// What is wrong with the program as a whole.
  [[nodiscard]] std::optional<Problem> finish() const;

  [[nodiscard]] const Block& block() const { return block_; }
  [[nodiscard]] const Command& command() const { return command_; }
  /// Null if the line moved nothing.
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

 private:
  void execute();
  void execute_as_grbl(std::string_view line);
  void end_program();
  void set_feed_and_speed();
  void set_modes();
  void run_once(int once);
  void dwell();
  void run_motion();
  void check_motion(int motion);
  /// Where the block's axis words point.
  [[nodiscard]] Vec3 target() const;
  void aim();
  void lose(Axes axes);

  const Profile& profile_;
  Lexer lexer_;
  ConversationalLexer conversational_;
  CommandReader reader_;
  Block block_;
  Command command_;
  Modes modes_;
  Offsets offsets_;
  Vec3 position_;
  Vec3 single_;  // the position as a single-precision controller holds it
  Axes known_ = 0;
  Axes ever_named_ = 0;
  /// Axes that something unsimulated has moved. Those never yet named are only taken to be at 0.
  Axes lost_ = 0;
  Move move_;
  bool moved_ = false;
  std::optional<double> pause_;
  std::size_t line_ = 0;
  bool has_words_ = false;
  bool opened_by_percent_ = false;
  bool ended_ = false;
  bool may_jump_ = false;
};

}  // namespace arcpost
