// The few operations on rows that read the same for `Integer` and for floating numbers.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <type_traits>

#include "../../integer.hpp"
#include "../base/array.hpp"
#include "../number/conversion.hpp"
#include "../number/scalar_traits.hpp"
#include "integer_rows.hpp"
#include "real_rows.hpp"

namespace facetry::detail::lp {

/// For programs whose optimum is compared with a tolerance near the rounding level of doubles.
template <class Number>
using Precise = std::conditional_t<is_exact<Number>, Integer, long double>;

template <class Number>
Number magnitude(const Number& x) {
  using std::abs;
  return abs(x);
}

template <class Real>
Real sum_of_magnitudes(const Real* row, Index m) {
  Real sum = 0;
  for (Index c = 0; c < m; ++c) sum += std::abs(row[c]);
  return sum;
}

/// The first position of an entry of the largest magnitude.
template <class Number>
Index largest_entry(const Number* row, Index m) {
  const auto smaller = [](const Number& a, const Number& b) { return magnitude(a) < magnitude(b); };
  return std::max_element(row, row + m, smaller) - row;
}

/// -1, 0 or 1; a floating number within `tolerance` of zero is zero.
template <class Number>
int sign_of(const Number& x, [[maybe_unused]] double tolerance) {
  if constexpr (is_exact<Number>) {
    return x.sign();
  } else {
    return static_cast<int>(x > tolerance) - static_cast<int>(x < -tolerance);
  }
}

/// Makes a nonzero row primitive, or of unit length.
template <class Number>
void normalise_row(Number* row, Index m, [[maybe_unused]] Space space = Space::conic) {
  if constexpr (is_exact<Number>) {
    make_primitive(row, m);
  } else {
    normalise(row, m, space);
  }
}

inline int bit_length(const Integer* row, Index m) {
  int bits = 0;
  for (Index c = 0; c < m; ++c) bits = std::max(bits, row[c].bit_length());
  return bits;
}

/// Rounds a row to doubles. Integers are first divided by the power of two that brings them below 1, and its
/// exponent is returned; floating rows keep their scale.
template <class Number>
int approximate(const Number* row, Index m, double* out) {
  if constexpr (is_exact<Number>) {
    const int bits = bit_length(row, m);
    if (bits < 63) {
      const double unit = 1 / static_cast<double>(std::int64_t{1} << bits);
      for (Index c = 0; c < m; ++c) out[c] = static_cast<double>(row[c].to_int64()) * unit;
    } else {
      approximate_row(row, m, out);
    }
    return bits;
  } else {
    for (Index c = 0; c < m; ++c) out[c] = static_cast<double>(row[c]);
    return 0;
  }
}

}  // namespace facetry::detail::lp
