// `Rational` against GMP.
#include <facetry/rational.hpp>

#include <cmath>
#include <limits>
#include <sstream>

#include <facetry/matrix.hpp>

#include "support/catch.hpp"
#include "support/gmp_oracle.hpp"

namespace rational_test {

using facetry::Integer;
using facetry::Rational;
using gmp_oracle::EdgeNumbers;

mpq_class fraction(EdgeNumbers& numbers, const mpz_class& shared) {
  mpq_class x(numbers.any(), shared * numbers.nonzero_within(numbers.length()));
  x.canonicalize();
  return x;
}

bool same(const Rational& x, const mpq_class& truth) {
  return gmp_oracle::same(x.numerator(), truth.get_num()) &&
         gmp_oracle::same(x.denominator(), truth.get_den());
}

TEST_CASE("Rational's operators agree with GMP's", "[rational]") {
  EdgeNumbers numbers(6);
  for (int round = 0; round < 3000; ++round) {
    const mpz_class shared = numbers.nonzero_within(numbers.below(70));
    const mpq_class x = fraction(numbers, shared);
    const mpq_class y = round % 10 == 0 ? mpq_class(round % 20 - x) : fraction(numbers, shared);
    CAPTURE(x, y);
    const Rational a = Rational::parse(x.get_str());
    const Rational b = Rational::parse(y.get_str());
    REQUIRE(to_string(a) == x.get_str());
    REQUIRE(same(a + b, x + y));
    REQUIRE(same(a - b, x - y));
    REQUIRE(same(a * b, x * y));
    REQUIRE(same(abs(a), abs(x)));
    REQUIRE((a < b) == (x < y));
    REQUIRE((a == b) == (x == y));
    if (y != 0) REQUIRE(same(a / b, x / y));
  }
}

TEMPLATE_TEST_CASE("No floating-point number is nearer to a Rational than its rounding", "[rational]", float,
                   double, long double) {
  EdgeNumbers numbers(7);
  for (int round = 0; round < 1000; ++round) {
    const unsigned bits = numbers.length();
    const Rational x(gmp_oracle::ours(numbers.within(bits)), gmp_oracle::ours(numbers.nonzero_within(bits)));
    const auto rounded = x.to_real<TestType>();
    CAPTURE(x, rounded);
    if (x.is_zero()) REQUIRE(rounded == 0);
    if (std::abs(x.numerator().bit_length() - x.denominator().bit_length()) > 120) continue;
    for (const TestType side :
         {std::numeric_limits<TestType>::lowest(), std::numeric_limits<TestType>::max()}) {
      REQUIRE(abs(Rational(rounded) - x) <= abs(Rational(std::nextafter(rounded, side)) - x));
    }
  }
}

TEST_CASE("A Rational holds a floating-point number exactly", "[rational]") {
  using Limits = std::numeric_limits<double>;
  for (const double x :
       {0.0, -0.0, 0.1, -1.5, 6.0, 1e300, Limits::max(), Limits::min(), -Limits::denorm_min()}) {
    CHECK(same(Rational(x), mpq_class(x)));
    CHECK(Rational(x).to_real<double>() == x);
  }
  CHECK_THROWS_AS(Rational(Limits::infinity()), facetry::InvalidInput);
  CHECK_THROWS_AS(Rational(Limits::quiet_NaN()), facetry::InvalidInput);
}

TEST_CASE("A Rational has lowest terms and a positive denominator", "[rational]") {
  CHECK(to_string(Rational(6, -4)) == "-3/2");
  CHECK(to_string(Rational(0, -4)) == "0");
  CHECK_THROWS_WITH(Rational::parse("1/0"), mentions("denominator zero"));
  CHECK_THROWS_AS(Rational::parse("1/2/3"), facetry::InvalidInput);
  CHECK_THROWS_AS(Rational(1) / 0, facetry::InvalidInput);
}

TEST_CASE("Rational is a scalar for Eigen", "[rational]") {
  facetry::Matrix<Rational> rotation(2, 2);
  rotation << Rational(3, 5), Rational(-4, 5), Rational(4, 5), Rational(3, 5);
  CHECK(rotation * rotation.transpose() == facetry::Matrix<Rational>::Identity(2, 2));
  std::ostringstream text;
  text << rotation.row(0) / 2;
  CHECK(text.str() == "3/10 -2/5");
}

}  // namespace rational_test
