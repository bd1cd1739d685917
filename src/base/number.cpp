#include "base/number.hpp"

#include <algorithm>

namespace arcpost {

float WrittenNumber::as_single(int most_digits, bool counts_leading_zeros) const {
  std::uint64_t kept = mantissa;
  int exponent = dropped - decimals;
  for (int count = digits;
       counts_leading_zeros ? count > most_digits : static_cast<double>(kept) >= powers_of_ten[most_digits]; --count) {
    kept /= 10;
    ++exponent;
  }
  auto size = static_cast<float>(kept);
  for (; exponent <= -2; exponent += 2) size *= 0.01F;
  if (exponent < 0) size *= 0.1F;
  for (; exponent > 0 && size < 1e30F; --exponent) size *= 10;
  return negative ? -size : size;
}

NumberText::NumberText(double value, int decimals, bool with_point) {
  constexpr double most = 1e18;
  while (decimals > 0 && std::abs(value) * powers_of_ten[decimals] > most) --decimals;
  auto digits = static_cast<std::uint64_t>(std::llrint(std::min(most, std::abs(value) * powers_of_ten[decimals])));
  const bool negative = value < 0 && digits != 0;
  for (; decimals >= 4 && digits % 10000 == 0; decimals -= 4) digits /= 10000;
  for (; decimals > 0 && digits % 10 == 0; --decimals) digits /= 10;
  // Through a member, each character written would make the compiler read the place again.
  char* at = buffer_.data() + first_;
  for (int place = 0; place < decimals; ++place, digits /= 10) *--at = static_cast<char>('0' + digits % 10);
  if (with_point || decimals > 0) *--at = '.';
  do *--at = static_cast<char>('0' + digits % 10);
  while ((digits /= 10) != 0);
  if (negative) *--at = '-';
  first_ = static_cast<std::size_t>(at - buffer_.data());
}

void append_number(std::string& text, double value, int decimals, bool with_point) {
  text += NumberText(value, decimals, with_point).view();
}

}  // namespace arcpost
