// What the library knows of a scalar type: its kind, and the way to and from `Integer`.
#pragma once

#include <limits>
#include <string>
#include <type_traits>
#include <utility>

#include "../../errors.hpp"
#include "../../integer.hpp"
#include "../../rational.hpp"

namespace facetry::detail {

/// A *rounded* scalar is a floating type of the caller's own. It is read exactly, as a rational one is, and
/// its results are merged at its rounding level and then rounded.
enum class ScalarKind { floating, integer, rational, rounded };

/// Every specialisation has a `kind`. The exact kinds also have
///
///     Integer numerator(const S&), denominator(const S&)    the denominator is positive
///     S from_integer(Integer), from_fraction(Integer, Integer)    any terms, with a positive denominator
///
/// The last two throw `Overflow` if the value is not one of `S`.
template <class S, class = void>
struct ScalarTraits {
  static_assert(
      !std::is_same_v<S, S>,
      "facetry: the scalar must be float, double, long double, a signed integer from short up, "
      "facetry::Integer or facetry::Rational; include <facetry/gmp.hpp> or <facetry/boost.hpp> for the "
      "numbers of those libraries, or <facetry/custom_scalar.hpp> for a type of your own");
};

[[noreturn]] FACETRY_DETAIL_NOINLINE inline void refuse_value(const Integer& value, const std::string& type) {
  const std::string subject = value.bit_length() <= 256
                                  ? "the value " + to_string(value)
                                  : "a value of " + std::to_string(value.bit_length()) + " bits";
  throw Overflow(subject + " does not fit " + type + "; use a wider scalar, such as facetry::Integer");
}

FACETRY_DETAIL_NOINLINE inline Integer whole_quotient(const Integer& numerator, const Integer& denominator,
                                                      const char* type) {
  if ((numerator % denominator).is_zero()) return numerator / denominator;
  const bool is_short = numerator.bit_length() + denominator.bit_length() <= 256;
  const std::string subject =
      is_short ? "the fraction " + to_string(Rational(numerator, denominator)) : "a fraction";
  throw Overflow(subject + " does not fit " + type + "; use a rational scalar, such as facetry::Rational");
}

/// What all integer types share. `ScalarTraits<S>` adds `name`, `numerator` and `from_integer`.
template <class S>
struct IntegerScalar {
  static constexpr ScalarKind kind = ScalarKind::integer;
  static Integer denominator(const S& /*value*/) { return 1; }
  static S from_fraction(Integer numerator, const Integer& denominator) {
    if (denominator != 1) numerator = whole_quotient(numerator, denominator, ScalarTraits<S>::name);
    return ScalarTraits<S>::from_integer(std::move(numerator));
  }
};

template <class S>
struct ScalarTraits<S, std::enable_if_t<std::is_same_v<S, float> || std::is_same_v<S, double> ||
                                        std::is_same_v<S, long double>>> {
  static constexpr ScalarKind kind = ScalarKind::floating;
};

template <class S>
inline constexpr const char* builtin_name = nullptr;
template <>
inline constexpr const char* builtin_name<short> = "short";
template <>
inline constexpr const char* builtin_name<int> = "int";
template <>
inline constexpr const char* builtin_name<long> = "long";
template <>
inline constexpr const char* builtin_name<long long> = "long long";

template <class S>
inline constexpr bool is_builtin_integer = std::is_same_v<S, short> || std::is_same_v<S, int> ||
                                           std::is_same_v<S, long> || std::is_same_v<S, long long>;

template <class S>
struct ScalarTraits<S, std::enable_if_t<is_builtin_integer<S>>> : IntegerScalar<S> {
  static constexpr const char* name = builtin_name<S>;
  static Integer numerator(S value) { return value; }
  static S from_integer(const Integer& value) {
    if (value < std::numeric_limits<S>::min() || value > std::numeric_limits<S>::max())
      refuse_value(value, name);
    return static_cast<S>(storage(value).word());
  }
};

template <class S>
struct ScalarTraits<S, std::enable_if_t<is_native_int128<S>>> : IntegerScalar<S> {
  static constexpr const char* name = "a 128-bit integer";
  static Integer numerator(S value) { return value; }
  static S from_integer(const Integer& value) {
    // The lower half is moved down by 2^63, to fit a signed word.
    const Integer high = value >> 64;
    if (!high.fits_int64()) refuse_value(value, name);
    const Integer half = Integer(1) << 63;
    return S{high.to_int64()} * (S{1} << 64) + (S{(value - (high << 64) - half).to_int64()} + (S{1} << 63));
  }
};

template <>
struct ScalarTraits<Integer> : IntegerScalar<Integer> {
  static constexpr const char* name = "facetry::Integer";
  static Integer numerator(const Integer& value) { return value; }
  static Integer from_integer(Integer value) { return value; }
};

template <>
struct ScalarTraits<Rational> {
  static constexpr ScalarKind kind = ScalarKind::rational;
  static Integer numerator(const Rational& value) { return value.numerator(); }
  static Integer denominator(const Rational& value) { return value.denominator(); }
  static Rational from_integer(Integer value) { return value; }
  static Rational from_fraction(Integer numerator, Integer denominator) {
    return {std::move(numerator), std::move(denominator)};
  }
};

template <class S>
inline constexpr bool is_floating = ScalarTraits<S>::kind == ScalarKind::floating;
template <class S>
inline constexpr bool is_exact = !is_floating<S>;
template <class S>
inline constexpr bool is_rounded = ScalarTraits<S>::kind == ScalarKind::rounded;
template <class S>
inline constexpr bool is_rational = ScalarTraits<S>::kind == ScalarKind::rational || is_rounded<S>;

// A class, so that the condition stays out of the names of compiled functions: GCC and Clang would spell it
// differently, and could not link each other's facetry::compiled.
template <class Scalar>
struct NumberChoice {
  using Real = std::conditional_t<std::is_same_v<Scalar, long double>, long double, double>;
  using Type = std::conditional_t<is_exact<Scalar>, Integer, Real>;
};

/// The type that the library computes in for a scalar.
template <class Scalar>
using NumberFor = typename NumberChoice<Scalar>::Type;

/// The scalar whose compiled code serves `Scalar`: `Integer` for every exact one, and a floating one itself.
template <class Scalar>
using CoreScalar = std::conditional_t<is_exact<Scalar>, Integer, Scalar>;

/// The exact value of any scalar. Throws `InvalidInput` on NaN or infinity.
template <class S>
Rational to_rational(const S& value) {
  if constexpr (is_floating<S> || std::is_same_v<S, Rational>) {
    return Rational(value);
  } else {
    return {ScalarTraits<S>::numerator(value), ScalarTraits<S>::denominator(value)};
  }
}

}  // namespace facetry::detail
