// Long decimals against values that are known in binary.
#include "facetry/detail/platform/decimal_text.hpp"

#include <limits>
#include <string>

#include "support/catch.hpp"

namespace decimal_text_test {

using facetry::detail::round_decimal;

TEST_CASE("A decimal of any length rounds to nearest, with ties to even", "[platform]") {
  CHECK(round_decimal<double>("00.1", -1) == 0x1.999999999999ap-4);
  CHECK(round_decimal<double>("9007199254740993", 0) == 0x1p53);
  CHECK(round_decimal<double>("9007199254740995", 0) == 0x1p53 + 4);
  CHECK(round_decimal<double>("9007199254740993." + std::string(999, '0') + "1", -1000) == 0x1p53 + 2);
  CHECK(round_decimal<float>("16777217", 0) == 0x1p24F);
  CHECK(round_decimal<float>("16777217.000000000001", -12) ==
        0x1p24F + 2);  // a tie if it were a double first
}

TEST_CASE("A decimal out of range has no value", "[platform]") {
  using Limits = std::numeric_limits<double>;
  CHECK(round_decimal<double>("17976931348623158", 292) == Limits::max());
  CHECK_FALSE(round_decimal<double>("17976931348623159", 292));
  CHECK(round_decimal<double>("25", -325) == Limits::denorm_min());
  CHECK_FALSE(round_decimal<double>("24", -325));
  CHECK_FALSE(round_decimal<float>("1", 39));
  CHECK(round_decimal<double>("0.00", 1'000'000'000) == 0.0);
}

}  // namespace decimal_text_test
