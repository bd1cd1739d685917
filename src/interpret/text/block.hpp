#pragma once

#include <array>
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
    problems.push_back({kind, severity, std::move(message)});
  }
  void skip(std::string what) { complain(NoteKind::not_simulated, std::move(what), Severity::unsimulated); }

  void clear() {
    letters = pointed = zero_ended = unknown = incremental = absolute = 0;
    polar_radius.reset();
    polar_angle.reset();
    codes.clear();
    problems.clear();
    marks = {};
  }
};

}  // namespace arcpost
