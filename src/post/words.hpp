#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "post/rounder.hpp"

namespace arcpost {

/// How a number with fewer decimals than it may have is written: ten as `10`, `10.`, `10.0` or `10.000`.
enum class Ending { bare, point, one_zero, zeros };

/// Spells the words of moves in a controller's language. It appends to a line and leaves ending it to the caller.
class WordFormat {
 public:
  /// `decimals` is the most that any number needs.
  WordFormat(const Profile& profile, int decimals, bool leading_zero, Ending ending = Ending::bare)
      : profile_(profile), decimals_(decimals), leading_zero_(leading_zero), ending_(ending) {}

  /// `G1` or `G01`; 0 to 3.
  void motion(std::string& text, int code) const;
  /// A space, the letter and the number.
  void word(std::string& text, char letter, double value) const { word(text, letter, value, decimals_); }
  void word(std::string& text, char letter, double value, int decimals) const;
  /// The motion word, the axes that move (both of an arc's plane) and the centre, in G-code.
  void move(std::string& text, const PrintedMove& move, const Plane& plane, const Vec3& from, bool incremental) const;

 private:
  const Profile& profile_;
  int decimals_;
  bool leading_zero_;
  Ending ending_;
};

/// A user's text with nothing left in it that any controller acts on, and at most `longest` characters.
std::string harmless_text(std::string_view text, std::size_t longest);

}  // namespace arcpost
