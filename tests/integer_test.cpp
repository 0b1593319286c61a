// `Integer` against GMP.
#include <facetry/integer.hpp>

#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include <facetry/matrix.hpp>

#include "support/catch.hpp"
#include "support/gmp_oracle.hpp"

namespace integer_test {

using facetry::Integer;
using gmp_oracle::EdgeNumbers;
using gmp_oracle::ours;
using gmp_oracle::same;

static_assert(sizeof(Integer) == 16);

void check_operators(const mpz_class& x, const mpz_class& y) {
  CAPTURE(x, y);
  const Integer a = ours(x);
  const Integer b = ours(y);
  REQUIRE(same(a + b, x + y));
  REQUIRE(same(a - b, x - y));
  REQUIRE(same(a * b, x * y));
  REQUIRE(same(-a, -x));
  REQUIRE(same(gcd(a, b), gcd(x, y)));
  REQUIRE(same(lcm(a, b), lcm(x, y)));
  REQUIRE((a < b) == (x < y));
  REQUIRE((a == b) == (x == y));
  if (y == 0) return;
  REQUIRE(same(a / b, x / y));
  REQUIRE(same(a % b, x % y));
}

TEST_CASE("Integer's operators agree with GMP's", "[integer][platform]") {
  EdgeNumbers numbers(1);
  for (int round = 0; round < 6000; ++round) {
    const mpz_class x = numbers.any();
    const mpz_class y = numbers.any();
    const mpz_class z = numbers.any();
    check_operators(x, y);
    check_operators(x * z, y * z);
    check_operators(x * y + numbers.within(2), y);
  }
}

TEST_CASE("Integer's operators are right at the ends of machine words", "[integer][platform]") {
  std::vector<mpz_class> values;
  for (const unsigned bits : {0U, 63U, 64U, 126U, 127U, 128U}) {
    for (const int offset : {-1, 0, 1}) {
      values.emplace_back((mpz_class(1) << bits) + offset);
      values.emplace_back(-(mpz_class(1) << bits) - offset);
    }
  }
  for (const mpz_class& x : values) {
    for (const mpz_class& y : values) check_operators(x, y);
  }
  CHECK(to_string(Integer(std::numeric_limits<std::uint64_t>::max())) == "18446744073709551615");
  CHECK(Integer(std::numeric_limits<std::int64_t>::min()).to_int64() ==
        std::numeric_limits<std::int64_t>::min());
  CHECK_THROWS_AS((Integer(1) << 63).to_int64(), facetry::Overflow);
}

#if defined(__SIZEOF_INT128__)
TEST_CASE("Integer takes the compiler's 128-bit integer", "[integer][platform]") {
  __extension__ const __int128 large = (static_cast<__int128>(1) << 126) + 5;
  CHECK(same(large, (mpz_class(1) << 126) + 5));
  CHECK(same(-large / 4, -(mpz_class(1) << 124) - 1));
}
#endif

TEST_CASE("Integer handles numbers too long for the stack", "[integer][platform]") {
  EdgeNumbers numbers(2);
  const mpz_class x = numbers.nonzero_within(40000) * 3 + 1;
  const mpz_class y = numbers.nonzero_within(35000) * 5 + 2;
  check_operators(x * y + 1, y);
  CHECK(to_string(ours(x)) == x.get_str());
  CHECK(same(Integer::parse(x.get_str()), x));
}

TEST_CASE("An Integer may be both operands and the result", "[integer][platform]") {
  EdgeNumbers numbers(3);
  Integer a;
  for (int round = 0; round < 500; ++round) {
    const mpz_class x = numbers.nonzero_within(numbers.length());
    const Integer copied = ours(x);
    const Integer& alias = a;
    a = copied;
    a = alias;
    REQUIRE(same(a += alias, 2 * x));
    REQUIRE(same(a *= alias, 4 * x * x));
    Integer moved = std::move(a);
    REQUIRE(same(moved, 4 * x * x));
    a = std::move(moved);
    REQUIRE(same(round % 2 == 0 ? a /= alias : a -= alias, round % 2 == 0 ? 1 : 0));
  }
}

TEST_CASE("A shift by the most extreme count does not overflow", "[integer][platform]") {
  constexpr std::ptrdiff_t lowest = std::numeric_limits<std::ptrdiff_t>::min();
  CHECK((Integer(5) << lowest) == 0);
  CHECK((Integer(-5) << lowest) == -1);
  CHECK((Integer(0) >> lowest) == 0);
}

TEST_CASE("Integer's shifts, length and text agree with GMP's", "[integer][platform]") {
  EdgeNumbers numbers(4);
  for (int round = 0; round < 6000; ++round) {
    const mpz_class x = numbers.any();
    const auto bits = static_cast<std::uint16_t>(numbers.length());
    CAPTURE(x, bits);
    const Integer a = ours(x);
    REQUIRE(same(a << bits, x << bits));
    REQUIRE(same(a >> bits, x >> bits));
    REQUIRE(a.sign() == sgn(x));
    REQUIRE(a.fits_int64() == ((x >> 63) == 0 || (x >> 63) == -1));
    REQUIRE(a.bit_length() == (x == 0 ? 0 : static_cast<int>(x.get_str(2).size()) - (x < 0 ? 1 : 0)));
    REQUIRE(to_string(a) == x.get_str());
    Integer counter = a;
    REQUIRE((counter++ == a && counter-- == a + 1 && counter == a));
    REQUIRE(same(Integer::parse(x.get_str()), x));
  }
}

TEST_CASE("Integer prints every count of digits", "[integer][platform]") {
  Integer power = 1;
  for (std::size_t zeros = 1; zeros < 100; ++zeros) {
    power *= 10;
    REQUIRE(to_string(power) == "1" + std::string(zeros, '0'));
    REQUIRE(to_string(1 - power) == "-" + std::string(zeros, '9'));
  }
  for (int value = 0; value < 10000; ++value) {
    REQUIRE(to_string(Integer(value * 10001)) == std::to_string(value * 10001));
  }
}

// x * 2^shift for shift < 0, through its exact decimal x * 5^-shift * 10^shift.
double scaled_down(const mpz_class& x, int shift) {
  mpz_class fives;
  mpz_ui_pow_ui(fives.get_mpz_t(), 5, static_cast<unsigned>(-shift));
  return std::strtod((mpz_class(x * fives).get_str() + "e" + std::to_string(shift)).c_str(), nullptr);
}

TEST_CASE("Integer rounds to the nearest floating-point number", "[integer][platform]") {
  EdgeNumbers numbers(5);
  for (int round = 0; round < 3000; ++round) {
    const mpz_class x = numbers.any();
    const std::string text = x.get_str();
    CAPTURE(text);
    REQUIRE(ours(x).to_real<float>() == std::strtof(text.c_str(), nullptr));
    REQUIRE(ours(x).to_real<double>() == std::strtod(text.c_str(), nullptr));
    REQUIRE(ours(x).to_real<long double>() == std::strtold(text.c_str(), nullptr));
  }
  for (int round = 0; round < 3000; ++round) {
    const mpz_class x = numbers.within(numbers.below(130));
    const int shift = -1060 - static_cast<int>(numbers.below(150));
    CAPTURE(x, shift);
    REQUIRE(ours(x).to_real<double>(shift) == scaled_down(x, shift));
  }
  CHECK(((Integer(5) << 100) + 1).to_real<double>(-1175) == 3 * std::numeric_limits<double>::denorm_min());
  const Integer tie = ((Integer(1) << 53) + 1) << 5000;
  CHECK(tie.to_real<double>(-5000) == 0x1p53);
  CHECK((tie + 1).to_real<double>(-5000) == 0x1p53 + 2);
}

TEST_CASE("Integer refuses bad text and division by zero", "[integer][platform]") {
  for (const char* text : {"", "-", "+-1", "1.5", " 1", "12x"}) {
    CHECK_THROWS_WITH(Integer::parse(text), mentions("is not an integer"));
  }
  CHECK(Integer::parse("+007") == 7);
  CHECK(Integer::parse("-0").sign() == 0);
  CHECK_THROWS_AS(Integer(1) / 0, facetry::InvalidInput);
  CHECK_THROWS_AS((Integer(1) << 200) % 0, facetry::InvalidInput);
}

TEST_CASE("Integer is a scalar for Eigen", "[integer][platform]") {
  facetry::Matrix<Integer> fibonacci(2, 2);
  fibonacci << 1, 1, 1, 0;
  for (int squarings = 0; squarings < 8; ++squarings) fibonacci = fibonacci * fibonacci;
  CHECK(same(fibonacci(0, 1), mpz_class::fibonacci(256)));
  CHECK(fibonacci.cast<double>()(0, 1) == Approx(1.4169381771405651e53));
  std::ostringstream text;
  text << Eigen::RowVector2i(-3, 10).cast<Integer>().cwiseAbs();
  CHECK(text.str() == " 3 10");
}

}  // namespace integer_test
