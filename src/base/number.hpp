#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <string>

#include "base/text.hpp"

// Numbers as they stand in G-code: no exponent, and no locale.
namespace arcpost {

constexpr std::array<double, 19> powers_of_ten{1,    1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8, 1e9,
                                               1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18};

struct WrittenNumber {
  std::uint64_t mantissa = 0;
  int digits = 0;    // in the mantissa, leading zeros included
  int decimals = 0;  // of those, after the point
  int dropped = 0;   // digits before the point that did not fit
  int signs = 0;
  bool negative = false;
  bool has_point = false;

  [[nodiscard]] double value() const {
    double size = static_cast<double>(static_cast<std::int64_t>(mantissa)) / powers_of_ten[decimals];
    if (dropped > 0) size *= std::pow(10.0, std::min(dropped, 30));
    return negative ? -size : size;
  }

  /// As Grbl and its kin read it: only so many digits, scaled in single precision by hundredths and tenths.
  [[nodiscard]] float as_single(int most_digits, bool counts_leading_zeros) const;
};

/// Reads a sign, digits and a point, and returns where they end. With no digit, `digits` stays 0.
inline const char* read_number(const char* at, const char* end, bool skips_spaces, WrittenNumber& number) {
  constexpr int most_digits = 18;
  for (; at != end && (*at == '-' || *at == '+' || *at == ' ' || *at == '\t'); ++at) {
    number.negative = number.negative != (*at == '-');
    number.signs += *at == '-' || *at == '+' ? 1 : 0;
  }
  for (; at != end; ++at) {
    if (is_digit(*at)) {
      if (number.digits < most_digits) {
        number.mantissa = number.mantissa * 10 + static_cast<unsigned>(*at - '0');
        ++number.digits;
        number.decimals += number.has_point ? 1 : 0;
      } else if (!number.has_point) {
        ++number.dropped;
      }
    } else if (*at == '.' && !number.has_point) {
      number.has_point = true;
    } else if (!skips_spaces || (*at != ' ' && *at != '\t')) {
      break;
    }
  }
  return at;
}

/// What `append_number` writes. A word is built in it from the back, as one append is much quicker than several.
class NumberText {
 public:
  NumberText(double value, int decimals, bool with_point);

  /// At most four times.
  void put_before(char c) { buffer_[--first_] = c; }
  [[nodiscard]] std::string_view view() const { return {buffer_.data() + first_, buffer_.size() - first_}; }

 private:
  std::array<char, 32> buffer_{};
  std::size_t first_ = buffer_.size();
};

/// With at most `decimals` places and no trailing zeros. `with_point` writes 10 as `10.`.
void append_number(std::string& text, double value, int decimals, bool with_point = false);

inline double rounded(double value, int decimals) {
  return std::rint(value * powers_of_ten[decimals]) / powers_of_ten[decimals];
}

}  // namespace arcpost
