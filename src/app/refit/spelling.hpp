#pragma once

#include <string>
#include <string_view>

#include "interpret/text/block.hpp"
#include "post/words.hpp"

// How a program writes its words, so that new lines look like its own. To some controllers `X20` is not `X20.`.
namespace arcpost {

/// What the program's axis words have shown so far.
class NumberHabits {
 public:
  void take(const Block& block);

  /// The most that any has had.
  [[nodiscard]] int decimals() const { return decimals_; }
  [[nodiscard]] Ending ending() const;

 private:
  int decimals_ = 0;
  bool has_bare_whole_ = false;
  bool has_lone_point_ = false;
  bool has_lone_zero_ = false;
  bool has_zeros_ = false;
};

/// A line, split where its comment and the spaces before it begin.
struct LineParts {
  std::string_view code;
  std::string_view comment;
};

LineParts parts_of(std::string_view line);

/// Whether it can stand anywhere along its run: no words follow it, and the controller does not act on it.
bool is_plain_comment(std::string_view comment);

/// Whether they say the same but for their numbers.
bool are_alike(std::string_view comment, std::string_view other);

/// The word of this letter as it is written, in upper case; empty if there is none.
std::string word_in(std::string_view code, char letter);

/// Gives the end of `text`, from `first` on, the case and the spacing of `model`.
void imitate(std::string_view model, std::string& text, std::size_t first);

}  // namespace arcpost
