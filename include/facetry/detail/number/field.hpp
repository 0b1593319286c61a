// The numbers in which results of any scalar are divided, and the way there and back.
#pragma once

#include <cmath>
#include <limits>
#include <string>
#include <type_traits>

#include "scalar_traits.hpp"

namespace facetry::detail {

/// The public `Quotient`.
template <class Scalar>
using QuotientFor = std::conditional_t<ScalarTraits<Scalar>::kind == ScalarKind::integer, Rational, Scalar>;

template <class Scalar>
using FieldFor = std::conditional_t<is_exact<Scalar>, Rational, long double>;

template <class Scalar>
FieldFor<Scalar> to_field(const Scalar& value) {
  if constexpr (is_exact<Scalar>) {
    return to_rational(value);
  } else {
    return value;
  }
}

/// Throws `Overflow`, naming `what`, if the value is too large for a floating scalar.
template <class Scalar>
QuotientFor<Scalar> from_field(const FieldFor<Scalar>& value, const char* what) {
  if constexpr (is_exact<Scalar>) {
    return ScalarTraits<QuotientFor<Scalar>>::from_fraction(value.numerator(), value.denominator());
  } else {
    if (!(std::abs(value) <= std::numeric_limits<Scalar>::max()))
      throw Overflow(std::string(what) + " is beyond the range of the scalar type");
    return static_cast<Scalar>(value);
  }
}

}  // namespace facetry::detail
