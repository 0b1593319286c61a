// The way between the binary and decimal floats of Boost.Multiprecision and `Rational`.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <limits>
#include <type_traits>

#include "boost_traits.hpp"
#include "custom_traits.hpp"

namespace facetry::detail {

/// Scaling by a power of the radix is exact, and so digits go in and out a group at a time.
template <class S>
struct BoostFloat {
  static Rational epsilon() { return to_rational(std::numeric_limits<S>::epsilon()); }
  static bool is_finite(const S& value) { return (boost::multiprecision::isfinite)(value); }

  static Rational to_rational(const S& value) {
    if (value == 0) return 0;
    auto exponent = static_cast<std::int64_t>(ilogb(value));
    if (std::abs(exponent) > most_exponent)
      throw InvalidInput(
          "a number is too large or too small to be read exactly: its exponent is beyond a million");
    Integer digits;
    exponent += group;
    for (S rest = scalbn(value, static_cast<int>(group - exponent)); rest != 0; exponent -= group) {
      const S whole = trunc(rest);
      digits = digits * group_base + whole.template convert_to<long long>();
      rest = scalbn(S(rest - whole), group);
    }
    return digits * power(exponent);
  }

  static S from_rational(const Rational& value) {
    if (value.is_zero()) return 0;
    const Rational size = abs(value);
    const int bits = size.numerator().bit_length() - size.denominator().bit_length();
    std::int64_t exponent = radix == 2 ? bits : bits * std::int64_t{30103} / 100000;  // log10(2)
    while (size < power(exponent)) --exponent;
    while (size >= power(exponent + 1)) ++exponent;
    exponent += ilogb(std::numeric_limits<S>::epsilon());  // now that of the last digit

    const Rational scaled = size / power(exponent) + Rational(1, 2);
    S result = 0;
    int place = 0;
    for (Integer digits = scaled.numerator() / scaled.denominator(); !digits.is_zero();
         digits /= group_base) {
      result += scalbn(S(static_cast<long long>((digits % group_base).to_int64())), place);
      place += group;
    }
    result = scalbn(result, static_cast<int>(exponent));
    return value.sign() < 0 ? S(-result) : result;
  }

 private:
  static constexpr int radix = std::numeric_limits<S>::radix;
  static_assert(radix == 2 || radix == 10, "facetry: a floating scalar must be binary or decimal");
  static constexpr int group = radix == 2 ? 30 : 8;
  static constexpr std::int64_t group_base = radix == 2 ? 1 << group : 100'000'000;
  static constexpr std::int64_t most_exponent = 1'000'000;

  static Rational power(std::int64_t exponent) {
    Integer result = 1;
    Integer square = radix;
    for (std::int64_t rest = std::abs(exponent); rest > 0; rest /= 2) {
      if (rest % 2 == 1) result *= square;
      if (rest > 1) square *= Integer(square);
    }
    return exponent < 0 ? Rational(1, result) : Rational(result);
  }
};

}  // namespace facetry::detail

template <class S>
struct facetry::CustomScalar<
    S,
    std::enable_if_t<facetry::detail::is_boost_number<S, boost::multiprecision::number_kind_floating_point>>>
    : detail::BoostFloat<S> {};
