#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "arcpost/geometry/vec2.hpp"
#include "model/machine/codes.hpp"
#include "model/notes/notes.hpp"

namespace arcpost {

/// A set of the letters A to Z.
using Letters = std::uint32_t;

constexpr Letters letter_bit(char letter) { return 1U << static_cast<unsigned>(letter - 'A'); }

consteval Letters letters_of(std::string_view letters) {
  Letters set = 0;
  for (const char letter : letters) set |= letter_bit(letter);
  return set;
}

/// What `not simulated` says of them.
constexpr std::string_view unknown_values = "variables and expressions whose values the program's text does not give";

/// A corner at the end of a move, in the program's units.
struct CornerWord {
  /// A chamfer's size is that of its face, or of what it takes off each side.
  enum class Kind : std::uint8_t { radius, side, face };

  Kind kind = Kind::radius;
  double size = 0;
  /// 0: that of the move before it.
  double feed = 0;
  /// Every corner is to be rounded that can be.
  bool is_modal = false;
};

/// One line of a program, taken apart. It is reused from line to line, so only the words in `letters` are fresh.
struct Block {
  Letters letters = 0;
  /// Words whose value is an expression that cannot be worked out.
  Letters unknown = 0;
  /// Axes and centres that the block itself marks so, whatever the mode.
  Letters incremental = 0;
  Letters absolute = 0;
  /// Words that are written with a decimal point, and those whose last decimal is a 0.
  Letters pointed = 0;
  Letters zero_ended = 0;
  std::array<double, 26> values{};
  /// As a single-precision controller reads them. Set only for one.
  std::array<float, 26> single{};
  std::array<std::uint8_t, 26> decimals{};
  /// LinuxCNC's `@` and `^`, which stand for X and Y.
  std::optional<double> polar_radius;
  std::optional<double> polar_angle;
  // What plain G-code has no word for.
  std::optional<CornerWord> corner;
  /// Of an arc, in radians and with its sign.
  std::optional<double> sweep;
  /// In mm/min, for this block alone.
  std::optional<double> own_feed;
  /// From 1: a work offset beyond those that have a G code.
  int extra_offset = 0;
  std::string tool_name;

  /// The text of the line's last comment. It holds as long as the line does.
  std::string_view comment;
  std::vector<Code> codes;
  std::vector<Note> problems;

  struct Marks {
    bool comment = false;
    /// A checksum, block delete or anything else that ties the line to its exact text.
    bool fragile = false;
    bool percent = false;
    /// It sets a variable or uses an expression.
    bool computed = false;
    /// It calls, jumps or does something else that may leave the machine anywhere, in any mode.
    bool jumps = false;
    /// It is a printer's named command, which may move but restores the modes.
    bool macro = false;
    /// Its G word has a leading zero.
    bool padded = false;
    /// A number has more than one sign, which only some controllers read.
    bool two_signs = false;
    bool drills = false;
    /// Its cycle starts the spindle, or does not need it started.
    bool turns_the_spindle = false;
    /// It writes to what the control stores, which the figures take as it is.
    bool sets_the_machine = false;
  } marks;

  [[nodiscard]] bool has(char letter) const { return (letters & letter_bit(letter)) != 0; }
  [[nodiscard]] double operator[](char letter) const { return values[letter - 'A']; }

  [[nodiscard]] bool is_polar() const { return polar_radius || polar_angle; }

  void set(char letter, double value) {
    letters |= letter_bit(letter);
    values[letter - 'A'] = value;
    single[letter - 'A'] = static_cast<float>(value);
  }

  void complain(NoteKind kind, std::string message, Severity severity = Severity::refused) {
    problems.emplace_back(kind, severity, std::move(message));
  }
  void skip(std::string what) { complain(NoteKind::not_simulated, std::move(what), Severity::unsimulated); }

  /// NaN is a value that is unknown.
  void set_or_doubt(char letter, double value) {
    set(letter, std::isfinite(value) ? value : 1);
    if (!std::isfinite(value)) unknown |= letter_bit(letter);
  }
  void set_absolute(char letter, double value) {
    set_or_doubt(letter, value);
    absolute |= letter_bit(letter);
  }
  void drop(Letters words) {
    letters &= ~words;
    unknown &= ~words;
  }
  /// Shows each code to `take`, which may change it, and returns true for one that is to leave the block.
  template <typename Take>
  void take_codes(const Take& take) {
    for (auto code = codes.begin(); code != codes.end();) code = take(*code) ? codes.erase(code) : code + 1;
  }
  /// Leaves what is said of the whole line.
  void clear_words() {
    letters = pointed = zero_ended = unknown = incremental = absolute = 0;
    polar_radius.reset();
    polar_angle.reset();
    corner.reset();
    sweep.reset();
    own_feed.reset();
    extra_offset = 0;
    tool_name.clear();
    codes.clear();
    marks.macro = marks.drills = marks.turns_the_spindle = false;
  }
  void clear() {
    clear_words();
    problems.clear();
    comment = {};
    marks = {};
  }
};

}  // namespace arcpost
