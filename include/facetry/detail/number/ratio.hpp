// Between integers and floating-point numbers: a rounded quotient one way, an exact split the other.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

#include "../../errors.hpp"
#include "../../integer.hpp"

namespace facetry::detail {

/// numerator / denominator, rounded to nearest, however large the two are. The denominator is not zero.
template <class Real>
Real ratio(const Integer& numerator, const Integer& denominator) {
  constexpr int digits = std::numeric_limits<Real>::digits;
  const int numerator_bits = numerator.bit_length();
  const int denominator_bits = denominator.bit_length();
  if (numerator_bits == 0) return 0;
  if (std::max(numerator_bits, denominator_bits) <= digits) {
    return numerator.to_real<Real>() / denominator.to_real<Real>();
  }
  // A quotient with two spare bits, and a third that says whether anything is left over, rounds correctly.
  const int shift = digits + 2 - (numerator_bits - denominator_bits);
  Integer quotient;
  Integer remainder;
  wide::divide(&storage(quotient), &storage(remainder), storage(numerator << std::max(shift, 0)),
               storage(denominator << std::max(-shift, 0)));
  quotient += quotient;
  if (!remainder.is_zero()) quotient += quotient.sign();
  return quotient.to_real<Real>(-shift - 1);
}

/// The number mantissa * 2^exponent. The mantissa is odd, or both are 0.
struct Dyadic {
  Integer mantissa;
  int exponent = 0;
};

/// Throws `InvalidInput` on NaN or infinity.
template <class Real>
Dyadic to_dyadic(Real value) {
  constexpr int digits = std::numeric_limits<Real>::digits;
  static_assert(digits <= IntegerStorage::small_bits, "the mantissa must fit two limbs");
  if (!std::isfinite(value)) throw InvalidInput("NaN and infinity have no exact value");
  if (value == 0) return {};
  int exponent = 0;
  const Real whole = std::frexp(value, &exponent) * static_cast<Real>(Uint128{1} << digits);
  const Int128 mantissa = digits < limb_bits ? static_cast<std::int64_t>(whole) : static_cast<Int128>(whole);
  const int zeros = trailing_zeros(static_cast<Uint128>(mantissa));
  return {mantissa >> zeros, exponent - digits + zeros};
}

}  // namespace facetry::detail
