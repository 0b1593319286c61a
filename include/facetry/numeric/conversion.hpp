// Homogeneous rows from floating point to integers and back. A row means the same at any positive scale.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

#include "../integer.hpp"
#include "../support/array.hpp"

namespace facetry::detail {

/// Writes `row` exactly, times the least power of two that makes it whole.
template <class Real>
void to_integers(const Real* row, Index m, Integer* out) {
  // Splits |x| into an odd integer and a power of two.
  const auto split = [](Real x, int& exponent) {
    Real rest = std::frexp(std::abs(x), &exponent);
    Integer odd;
    while (rest != 0) {
      rest *= Real{0x1p62};
      const auto digits = static_cast<std::int64_t>(rest);
      rest -= static_cast<Real>(digits);
      const int zeros = rest == 0 ? __builtin_ctzll(static_cast<std::uint64_t>(digits)) : 0;
      odd = (odd << (62 - zeros)) + Integer(digits >> zeros);
      exponent -= 62 - zeros;
    }
    return x < 0 ? -odd : odd;
  };
  Array<int> exponents(m);
  int lowest = std::numeric_limits<int>::max();
  for (Index j = 0; j < m; ++j) {
    out[j] = split(row[j], exponents[j]);
    if (row[j] != 0) lowest = std::min(lowest, exponents[j]);
  }
  for (Index j = 0; j < m; ++j) {
    if (row[j] != 0) out[j] = out[j] << (exponents[j] - lowest);
  }
}

/// Writes `row`, rounded, divided by the power of two that brings its largest entry between 1/2 and 1.
template <class Real>
void approximate_row(const Integer* row, Index m, Real* out) {
  int bits = 0;
  for (Index j = 0; j < m; ++j) bits = std::max(bits, static_cast<int>(row[j].bit_length()));
  for (Index j = 0; j < m; ++j) out[j] = row[j].template to_real<Real>(-bits);
}

}  // namespace facetry::detail
