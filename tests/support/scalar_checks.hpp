// What every exact scalar type must do, checked through its decimal text.
#pragma once

#include <sstream>
#include <string>

#include <facetry/detail/number/scalar_traits.hpp>

#include "catch.hpp"

namespace scalar_checks {

template <class S>
std::string text_of(const S& value) {
  std::ostringstream text;
  text << value;
  return text.str();
}

/// Values near each power of two up to 2^bits go into `S` and come back.
template <class S>
void check_round_trips(int bits) {
  using facetry::Integer;
  using Traits = facetry::detail::ScalarTraits<S>;
  for (int k = 1; k <= bits; ++k) {
    const Integer power = Integer(1) << k;
    for (const Integer& x : {power - 1, 1 - power, power / 2, -power / 2, power / 3}) {
      const S value = Traits::from_integer(x);
      REQUIRE(text_of(value) == to_string(x));
      REQUIRE(facetry::detail::to_rational(value) == x);
      REQUIRE(text_of(Traits::from_fraction(x * power, power)) == to_string(x));
      if constexpr (facetry::detail::is_rational<S>) {
        const S fraction = Traits::from_fraction(x * 6, (power - 1) * 6);
        REQUIRE(text_of(fraction) == to_string(facetry::Rational(x, power - 1)));
        REQUIRE(facetry::detail::to_rational(fraction) == facetry::Rational(x, power - 1));
      }
    }
  }
  if constexpr (!facetry::detail::is_rational<S>) {
    CHECK_THROWS_WITH(Traits::from_fraction(2, 6), mentions("the fraction 1/3 does not fit"));
  }
}

}  // namespace scalar_checks
