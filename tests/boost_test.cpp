// Boost.Multiprecision's types as scalars.
#include <facetry/boost.hpp>

#include <boost/multiprecision/gmp.hpp>

#include <facetry/matrix.hpp>

#include "support/catch.hpp"
#include "support/scalar_checks.hpp"

namespace boost_test {

namespace mp = boost::multiprecision;
using facetry::Integer;

TEMPLATE_TEST_CASE("Boost's unlimited types are scalars", "[scalars]", mp::cpp_int, mp::cpp_rational,
                   mp::mpz_int, mp::mpq_rational) {
  scalar_checks::check_round_trips<TestType>(200);
}

TEMPLATE_TEST_CASE("Boost's fixed-width integers refuse what would wrap", "[scalars]", mp::int128_t,
                   mp::checked_int256_t) {
  using Traits = facetry::detail::ScalarTraits<TestType>;
  constexpr int bits = std::numeric_limits<TestType>::digits;
  scalar_checks::check_round_trips<TestType>(bits);
  CHECK_THROWS_AS(Traits::from_integer(Integer(1) << bits), facetry::Overflow);
  CHECK_THROWS_WITH(Traits::from_integer(Integer(-1) << bits),
                    mentions("of " + std::to_string(bits) + " bits"));
}

TEST_CASE("Matrices of Boost's integers multiply", "[scalars]") {
  facetry::Matrix<mp::cpp_int> A(2, 2);
  A << 1, 2, 3, 4;
  const facetry::Matrix<mp::cpp_int> square = A * A;
  CHECK(square(1, 0) == 15);
}

}  // namespace boost_test
