// The library's traits of a scalar, from the public `CustomScalar`.
#pragma once

#include <type_traits>
#include <utility>

#include "scalar_traits.hpp"

namespace facetry {
template <class S, class Enable = void>
struct CustomScalar;
}  // namespace facetry

namespace facetry::detail {

template <class S, class = void>
inline constexpr bool has_epsilon = false;
template <class S>
inline constexpr bool has_epsilon<S, std::void_t<decltype(CustomScalar<S>::epsilon())>> = true;

template <class S, class = void>
inline constexpr bool says_integer = false;
template <class S>
inline constexpr bool says_integer<S, std::enable_if_t<CustomScalar<S>::is_integer>> = true;

template <class S>
struct ScalarTraits<S, std::void_t<decltype(CustomScalar<S>::to_rational(std::declval<const S&>()))>> {
  using Custom = CustomScalar<S>;

  static constexpr ScalarKind kind = has_epsilon<S>    ? ScalarKind::rounded
                                     : says_integer<S> ? ScalarKind::integer
                                                       : ScalarKind::rational;

  static Integer numerator(const S& value) { return Custom::to_rational(value).numerator(); }
  static Integer denominator(const S& value) { return Custom::to_rational(value).denominator(); }
  static S from_integer(Integer value) { return from_fraction(std::move(value), 1); }

  static S from_fraction(Integer numerator, Integer denominator) {
    constexpr const char* name = "the scalar type";
    if constexpr (kind == ScalarKind::integer) {
      numerator = whole_quotient(numerator, denominator, name);
      denominator = 1;
    }
    const Rational exact(std::move(numerator), std::move(denominator));
    S value = Custom::from_rational(exact);
    if constexpr (kind == ScalarKind::rounded) {
      if (!Custom::is_finite(value))
        throw Overflow("a number of the result is beyond the range of the scalar type");
    } else if (Custom::to_rational(value) != exact) {
      if (exact.is_integer()) refuse_value(exact.numerator(), name);
      throw Overflow("a fraction does not fit the scalar type; use a wider one, such as facetry::Rational");
    }
    return value;
  }
};

}  // namespace facetry::detail
