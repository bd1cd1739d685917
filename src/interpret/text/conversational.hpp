#pragma once

#include <optional>
#include <string_view>

#include "arcpost/geometry/vec2.hpp"
#include "interpret/text/block.hpp"
#include "model/machine/profile.hpp"

namespace arcpost {

/// Reads Heidenhain's conversational blocks as the G-code blocks that mean the same.
class ConversationalLexer {
 public:
  /// `position` is where the tool is, in the program's units, for a centre that is given from there.
  void read(std::string_view line, Vec2 position, Block& block);

  [[nodiscard]] bool has_ended() const { return ended_; }

 private:
  bool read_frame(const std::vector<std::string_view>& words, Block& block);
  void read_word(std::string_view word, Block& block, int& motion) const;
  void set_centre(Block& block, Vec2 position);

  std::optional<Vec2> centre_;
  bool begun_ = false;
  bool ended_ = false;
  bool inches_ = false;
};

}  // namespace arcpost
