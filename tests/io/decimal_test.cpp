// The fast decimal conversions, against the standard library's.
#include "facetry/detail/io/text/decimal.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <random>
#include <string>
#include <tuple>

#include "facetry/detail/io/text/numeral.hpp"
#include "support/catch.hpp"

namespace decimal_test {

namespace decimal = facetry::detail::decimal;
using facetry::detail::Numeral;

std::string ours(double x) {
  std::array<char, decimal::room> text{};
  return {text.data(), decimal::write(text.data(), x)};
}

double standard_value(const std::string& text) { return std::strtod(text.c_str(), nullptr); }

std::string significant_digits(std::string text) {
  text = text.substr(0, text.find('e'));
  text.erase(std::remove(text.begin(), text.end(), '.'), text.end());
  text.erase(text.find_last_not_of('0') + 1);
  return text.erase(0, text.find_first_not_of("-0"));
}

TEST_CASE("Short doubles print short", "[io]") {
  for (const char* text : {"0", "1", "-1", "0.5", "0.1", "-0.001", "100", "123456.75", "0.30000000000000004",
                           "1e+100", "5e-324", "1.7976931348623157e+308", "300000000000"}) {
    CHECK(ours(standard_value(text)) == text);
  }
  CHECK(ours(-0.0) == "0");
}

TEST_CASE("Doubles print with the digits of std::to_chars", "[io]") {
  std::mt19937_64 random(1);
  for (int i = 0; i < 200'000; ++i) {
    const int binade = static_cast<int>(random() % 70) - 20;
    const double x =
        i % 2 == 0 ? -std::ldexp(static_cast<double>((random() >> 11 | 1) >> (random() % 50)), binade - 52)
                   : static_cast<double>(random() % 1'000'000) / std::pow(10.0, i % 11);
    std::array<char, 64> text{};
    const std::string standard(
        text.data(), std::to_chars(text.data(), text.data() + 64, x, std::chars_format::scientific).ptr);
    const std::string written = ours(x);
    if (standard_value(written) != x || significant_digits(written) != significant_digits(standard)) {
      FAIL(written << " for " << standard);
    }
  }
  SUCCEED();
}

TEST_CASE("Decimals are read as std::strtod reads them, or left to it", "[io]") {
  std::mt19937_64 random(2);
  int decided = 0;
  for (int i = 0; i < 200'000; ++i) {
    const std::uint64_t mantissa = random() >> (random() % 64);
    const int exponent = static_cast<int>(random() % 109) - 54;
    const std::string text = std::to_string(mantissa) + "e" + std::to_string(exponent);
    double value = 0;
    if (!decimal::to_double(mantissa, exponent, value)) continue;
    ++decided;
    if (value != standard_value(text)) FAIL(text);
  }
  CHECK(decided > 190'000);
  double value = 0;
  CHECK_FALSE(decimal::to_double(9'007'199'254'740'993, 0, value));  // halfway between two doubles
  CHECK_FALSE(decimal::to_double(1, 55, value));
}

TEST_CASE("A numeral knows its significant digits and its last place", "[io]") {
  const auto scan = [](std::string_view word) {
    Numeral numeral;
    REQUIRE(facetry::detail::scan_word(word, numeral));
    return std::tuple(numeral.digits, numeral.exponent, numeral.fractional);
  };
  CHECK(scan("-0.00123456780") == std::tuple(9, -11, true));
  CHECK(scan("100000001") == std::tuple(9, 0, false));
  CHECK(scan("100000001.00") == std::tuple(11, -2, false));
  CHECK(scan("+1.25D+3") == std::tuple(3, 1, true));
  CHECK(scan(".5") == std::tuple(1, -1, true));
  for (const char* word : {"", "-", ".", "e5", "1e", "1.2.3", "1/", "1.5/2", "--1", "0x10", "nan"}) {
    CHECK_FALSE(facetry::detail::is_numeral(word));
  }
}

}  // namespace decimal_test
