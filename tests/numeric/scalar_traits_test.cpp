// The scalar types that need no other library.
#include <facetry/detail/number/scalar_traits.hpp>

#include <limits>

#include "support/catch.hpp"
#include "support/scalar_checks.hpp"

namespace scalar_traits_test {

using facetry::Integer;
using facetry::Rational;

static_assert(facetry::detail::is_floating<float> && !facetry::detail::is_exact<long double>);
static_assert(facetry::detail::is_exact<int> && !facetry::detail::is_rational<Integer>);

TEMPLATE_TEST_CASE("A built-in integer takes what fits and refuses the rest", "[scalars]", short, int, long,
                   long long) {
  using Traits = facetry::detail::ScalarTraits<TestType>;
  using Limits = std::numeric_limits<TestType>;
  scalar_checks::check_round_trips<TestType>(Limits::digits);
  CHECK(Traits::from_integer(Limits::min()) == Limits::min());
  CHECK_THROWS_AS(Traits::from_integer(Integer(Limits::max()) + 1), facetry::Overflow);
  CHECK_THROWS_AS(Traits::from_integer(Integer(Limits::min()) - 1), facetry::Overflow);
  CHECK_THROWS_WITH(Traits::from_integer(Integer(1) << 300),
                    mentions(std::string("301 bits does not fit ") + Traits::name));
}

TEMPLATE_TEST_CASE("The bundled scalars take every value", "[scalars]", Integer, Rational) {
  scalar_checks::check_round_trips<TestType>(200);
}

TEST_CASE("Floating-point scalars convert exactly", "[scalars]") {
  CHECK(facetry::detail::to_rational(0.1F) == Rational(13421773, 134217728));
  CHECK(facetry::detail::to_rational(-0.75L) == Rational(-3, 4));
}

}  // namespace scalar_traits_test
