// The exact value of a numeral, within the limits on input.
#pragma once

#include <cmath>
#include <string_view>

#include "../../../rational.hpp"
#include "../../base/array.hpp"
#include "../text/numeral.hpp"
#include "../text/source.hpp"

namespace facetry::detail {

inline void check_limits(const Source& source, const Numeral& numeral) {
  source.poll();
  if (length(numeral.figures) > limits::digits || length(numeral.denominator) > limits::digits) {
    source.refuse("the length of a number", limits::digits);
  }
  const std::size_t point = numeral.figures.find('.');
  const Index places = point == std::string_view::npos ? 0 : length(numeral.figures.substr(point + 1));
  if (std::abs(numeral.exponent + places) > limits::exponent) {
    source.refuse("the exponent of a number", limits::exponent);
  }
}

inline bool has_too_many_digits(const Integer& x) {
  return static_cast<double>(x.bit_length()) * std::log10(2.0) > limits::digits + 1;
}

/// For numbers that a reader has computed.
inline void check_limits(const Source& source, const Rational& x) {
  source.poll();
  if (has_too_many_digits(x.numerator()) || has_too_many_digits(x.denominator())) {
    source.refuse("the length of a number", limits::digits);
  }
}

inline Rational exact_value(const Source& source, const Numeral& numeral) {
  check_limits(source, numeral);
  if (to_count(numeral.denominator) == 0) source.fail("a number has a zero denominator");
  if (!numeral.denominator.empty()) return {figures_of(numeral), Integer::parse(numeral.denominator)};
  if (numeral.exponent == 0) return figures_of(numeral);
  if (numeral.exponent > 0) return figures_of(numeral) * ten_to_the(numeral.exponent);
  return {figures_of(numeral), ten_to_the(-numeral.exponent)};
}

}  // namespace facetry::detail
