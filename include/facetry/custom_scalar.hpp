// Makes a number type of your own a scalar of the entry points and the stages.
#pragma once

#include "detail/drive/rounded/road.hpp"
#include "detail/number/custom_traits.hpp"
#include "rational.hpp"

namespace facetry {

/// Specialise this for a type `S` that Eigen takes as a scalar, that converts from `int`, and that has the
/// comparisons. All arithmetic is the library's own, so these two members are enough for an exact type:
///
///     static Rational to_rational(const S&);      // the exact value
///     static S from_rational(const Rational&);    // the nearest `S`
///
/// A result that does not come back from `S` unchanged throws `Overflow`. An integer type, whose results then
/// carry denominators, also has
///
///     static constexpr bool is_integer = true;
///
/// and a floating type, whose results are merged at its rounding level and then rounded, has
///
///     static Rational epsilon();                  // the relative distance between neighbouring values
///     static bool is_finite(const S&);
template <class S, class Enable>
struct CustomScalar {};

}  // namespace facetry
