// The operations on words, native or twin as the build has it, against loops over bits and wider arithmetic.
#include "facetry/detail/platform/words.hpp"

#include <array>
#include <bitset>
#include <cstdint>
#include <cstring>
#include <limits>
#include <random>
#include <string>
#include <vector>

#include "facetry/detail/platform/double_word.hpp"
#include "support/catch.hpp"

namespace words_test {

namespace detail = facetry::detail;

TEST_CASE("Bits are counted as in the binary spelling", "[platform]") {
  std::mt19937_64 random(1);
  for (int round = 0; round < 64 * 64; ++round) {
    const std::uint64_t x = ((random() | std::uint64_t{1} << 63) >> (round / 64) | 1) << (round % 64);
    const std::string bits = std::bitset<64>(x).to_string();
    CAPTURE(bits);
    REQUIRE(detail::count_bits(x) == static_cast<int>(std::bitset<64>(x).count()));
    REQUIRE(detail::leading_zeros(x) == static_cast<int>(bits.find('1')));
    REQUIRE(detail::trailing_zeros(x) == 63 - static_cast<int>(bits.rfind('1')));
  }
  CHECK(detail::count_bits(0) == 0);
  CHECK(detail::count_bits(~std::uint64_t{0}) == 64);
}

TEST_CASE("A little-endian word has its lowest byte first", "[platform]") {
  const std::uint64_t word = detail::little_endian(0x0807'0605'0403'0201);
  std::array<unsigned char, 8> bytes{};
  std::memcpy(bytes.data(), &word, sizeof word);
  CHECK(bytes == std::array<unsigned char, 8>{1, 2, 3, 4, 5, 6, 7, 8});
}

TEMPLATE_TEST_CASE("Overflow is reported exactly when it happens", "[platform]", std::int32_t, std::int64_t,
                   std::uint64_t) {
  using Limits = std::numeric_limits<TestType>;
  std::vector<TestType> values{Limits::min(), Limits::min() + 1, Limits::max() - 1, Limits::max()};
  for (const int bits : {0, 1, Limits::digits / 2, Limits::digits / 2 + 1, Limits::digits - 1}) {
    const TestType power = TestType{1} << bits;
    values.insert(values.end(), {power - 1, power, power + 1, 0 - power, 0 - power - 1});
  }
  using Wide = detail::DoubleWord<true>;
  const auto agrees = [](auto operation, TestType a, TestType b, Wide truth) {
    TestType result = 0;
    const bool overflows = operation(a, b, &result);
    return result == static_cast<TestType>(truth) && overflows == (truth != result);
  };
  for (const TestType a : values) {
    for (const TestType b : values) {
      CAPTURE(a, b);
      REQUIRE(agrees([](auto... x) { return detail::add_overflows(x...); }, a, b, Wide{a} + b));
      REQUIRE(agrees([](auto... x) { return detail::subtract_overflows(x...); }, a, b, Wide{a} - b));
      REQUIRE(agrees([](auto... x) { return detail::multiply_overflows(x...); }, a, b, Wide{a} * b));
    }
  }
}

}  // namespace words_test
