// GMP's types as scalars.
#include <facetry/gmp.hpp>

#include <facetry/matrix.hpp>

#include "support/catch.hpp"
#include "support/scalar_checks.hpp"

namespace gmp_test {

TEMPLATE_TEST_CASE("GMP's types are scalars", "[scalars]", mpz_class, mpq_class) {
  scalar_checks::check_round_trips<TestType>(200);
  facetry::Matrix<TestType> A(2, 2);
  A << 1, 2, 3, 4;
  CHECK(scalar_checks::text_of(A * A) == " 7 10\n15 22");
}

TEST_CASE("An mpq_class need not be canonical", "[scalars]") {
  const mpq_class raw(mpz_class(2), mpz_class(-4));
  CHECK(facetry::detail::ScalarTraits<mpq_class>::denominator(raw) > 0);
  CHECK(facetry::detail::to_rational(raw) == facetry::Rational(-1, 2));
  CHECK_THROWS_AS(facetry::detail::to_rational(mpq_class(mpz_class(1), mpz_class(0))), facetry::InvalidInput);
}

}  // namespace gmp_test
