#include "app/draw/markup.hpp"

#include "support/drawings.hpp"

namespace arcpost::test {

TEST_CASE("Characters that XML forbids are replaced", "[draw]") {
  CHECK(escaped_xml("a\uFFFF<\uFFFE\uFFFC") == "a\uFFFD&lt;\uFFFD\uFFFC");
}

}  // namespace arcpost::test
