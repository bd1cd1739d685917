#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace arcpost {

/// A G or M code. Its number is kept in tenths, so G38.2 is 382.
struct Code {
  char letter;
  int tenths;

  [[nodiscard]] std::string name() const;
};

constexpr int most_code_tenths = 99999;

/// Parses a profile's list such as `G0 G38.2 M62-68`. Throws an input error for anything else.
std::vector<Code> parse_codes(std::string_view list);

}  // namespace arcpost
