// The 128-bit integers against GMP: the twin in every build, and whichever type the build uses.
#include "facetry/detail/platform/double_word.hpp"

#include <gmpxx.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "facetry/detail/platform/int128.hpp"
#include "support/catch.hpp"
#include "support/gmp_oracle.hpp"

namespace double_word_test {

namespace detail = facetry::detail;
using gmp_oracle::EdgeNumbers;
using SignedTwin = detail::DoubleWord<true>;
using UnsignedTwin = detail::DoubleWord<false>;

static_assert((UnsignedTwin{1} << 100) / 3 * 3 + 1 == UnsignedTwin{1} << 100);
static_assert(SignedTwin{-7} / 2 == -3 && SignedTwin{-7} % 2 == -1 && (SignedTwin{-7} >> 1) == -4);

template <class T>
constexpr bool is_signed = T{-1} < T{0};

// GMP's own conversions stop at `unsigned long`, which may have 32 bits.
mpz_class from_word(std::uint64_t word) { return mpz_class(std::to_string(word)); }

std::uint64_t low_word(const mpz_class& x) {
  const auto half = [](const mpz_class& y) { return std::uint64_t{mpz_class(y & 0xffff'ffffU).get_ui()}; };
  return half(x >> 32) << 32 | half(x);
}

// x modulo 2^128, in the range of `T`.
template <class T>
mpz_class wrapped(const mpz_class& x) {
  const mpz_class offset = is_signed<T> ? mpz_class(mpz_class(1) << 127) : mpz_class(0);
  return ((x + offset) & ((mpz_class(1) << 128) - 1)) - offset;
}

template <class T>
T narrow(const mpz_class& x) {
  return T{low_word(x >> 64)} << 64 | low_word(x);
}

template <class T>
bool holds(T x, const mpz_class& truth) {
  return static_cast<std::uint64_t>(x) == low_word(truth) &&
         static_cast<std::uint64_t>(x >> 64) == low_word(truth >> 64);
}

template <class T>
void check_operators(const mpz_class& x, const mpz_class& y, unsigned bits) {
  CAPTURE(x, y, bits);
  const T a = narrow<T>(x);
  const T b = narrow<T>(y);
  REQUIRE((holds(T(a) += b, x + y) && holds(T(a) -= b, x - y) && holds(T(a) *= b, x * y)));
  REQUIRE((holds(+a, x) && holds(-a, -x) && holds(++T(a), x + 1) && holds(--T(a), x - 1)));
  REQUIRE((holds(~a, ~x) && holds(T(a) &= b, x & y) && holds(T(a) |= b, x | y) && holds(T(a) ^= b, x ^ y)));
  REQUIRE((holds(T(a) <<= bits, x << bits) && holds(T(a) >>= bits, x >> bits)));
  REQUIRE(((a < b) == (x < y) && (a > b) == (x > y) && (a <= b) == (x <= y) && (a >= b) == (x >= y)));
  REQUIRE(((a == b) == (x == y) && (a != b) == (x != y) && static_cast<bool>(a) == (x != 0)));
  if (y != 0) REQUIRE((holds(T(a) /= b, x / y) && holds(T(a) %= b, x % y)));
}

TEMPLATE_TEST_CASE("The twin's operators agree with GMP's", "[platform]", SignedTwin, UnsignedTwin) {
  EdgeNumbers numbers(1);
  const auto next = [&] { return wrapped<TestType>(numbers.within(std::min(numbers.below(160), 128U))); };
  for (unsigned round = 0; round < 5000; ++round) {
    const mpz_class x = next();
    check_operators<TestType>(x, round % 10 == 0 ? x : next(), round % 128);
  }
  CHECK(holds(TestType{std::int8_t{-2}}, -2));
  CHECK(holds(TestType{~std::uint64_t{0}}, (mpz_class(1) << 64) - 1));
  CHECK(holds(TestType(SignedTwin{-3}), -3));
  CHECK(holds(TestType(~UnsignedTwin{2}), -3));
}

// `nearest` is the C library's reading of x.
template <class T, class Real>
void check_real(const mpz_class& x, Real nearest) {
  REQUIRE(static_cast<Real>(narrow<T>(x)) == nearest);
  if (std::abs(nearest) >= static_cast<Real>(0x1p127)) return;
  mpz_class whole;  // three doubles hold any `Real`
  for (Real rest = nearest; rest != 0; rest -= static_cast<Real>(static_cast<double>(rest))) {
    whole += static_cast<double>(rest);
  }
  REQUIRE(holds(T(nearest), whole));
  REQUIRE(holds(T(nearest / 8), whole / 8));
}

TEMPLATE_TEST_CASE("The twin converts to and from floating numbers", "[platform]", SignedTwin, UnsignedTwin) {
  EdgeNumbers numbers(2);
  const auto check = [](const mpz_class& x) {
    const std::string text = x.get_str();
    CAPTURE(text);
    check_real<TestType>(x, std::strtof(text.c_str(), nullptr));
    check_real<TestType>(x, std::strtod(text.c_str(), nullptr));
    check_real<TestType>(x, std::strtold(text.c_str(), nullptr));
  };
  for (unsigned round = 0; round < 2000; ++round) check(wrapped<TestType>(numbers.within(round % 129)));
  for (const unsigned digits : {24U, 53U, 64U, 113U}) {
    for (const int odd : {1, 3}) {  // Halfway between two neighbours, of which either may be the even one.
      const mpz_class tie = ((mpz_class(1) << digits) + odd) << 9;
      for (const int offset : {-1, 0, 1}) check(tie + offset);
    }
  }
}

TEST_CASE("The steps of long multiplication and division agree with GMP", "[platform]") {
  EdgeNumbers numbers(3);
  const auto word = [&] { return low_word(numbers.within(std::min(numbers.below(100), 64U))); };
  for (int round = 0; round < 10'000; ++round) {
    const std::uint64_t a = word();
    const std::uint64_t b = word();
    const std::uint64_t c = word();
    std::uint64_t high = word();
    CAPTURE(a, b, c, high);
    const mpz_class sum = from_word(a) * from_word(b) + from_word(c) + from_word(high);
    const std::uint64_t low = detail::limbs::multiply_add(a, b, c, high);
    REQUIRE(holds(detail::join_halves(high, low), sum));

    if (a == 0) continue;
    std::uint64_t remainder = round % 2 == 0 ? b % a : a - 1;
    const mpz_class dividend = (from_word(remainder) << 64) + from_word(c);
    REQUIRE(from_word(detail::limbs::divide_step(remainder, c, a)) == dividend / from_word(a));
    REQUIRE(from_word(remainder) == dividend % from_word(a));
  }
}

}  // namespace double_word_test
