#include "model/machine/codes.hpp"

#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"

namespace arcpost {

std::string Code::name() const { return letter + plain_number(tenths / 10.0); }

std::vector<Code> parse_codes(std::string_view list) {
  std::vector<Code> codes;
  for (const std::string_view word : split(list, " \n")) {
    std::string_view rest = word.substr(1);
    const double first = take_number(rest).value_or(-1);
    const double last = rest.empty() ? first : -parse_number(rest).value_or(1);
    if ((word[0] != 'G' && word[0] != 'M') || first < 0 || last < first || last * 10 > most_code_tenths) {
      fail("`{}` is not a code; write codes as in \"G4 G38.2 M62-68\"", excerpt(word));
    }
    for (auto tenths = static_cast<int>(std::lround(first * 10)); tenths <= std::lround(last * 10); tenths += 10)
      codes.push_back({word[0], tenths});
  }
  return codes;
}

}  // namespace arcpost
