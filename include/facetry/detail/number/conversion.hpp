// Homogeneous rows from floating point to integers and back. A row means the same at any positive scale.
#pragma once

#include <algorithm>
#include <limits>

#include "../../integer.hpp"
#include "../base/array.hpp"
#include "ratio.hpp"

namespace facetry::detail {

/// Writes `row` exactly, times the least power of two that makes it whole.
template <class Real>
void to_integers(const Real* row, Index m, Integer* out) {
  int lowest = std::numeric_limits<int>::max();
  for (Index j = 0; j < m; ++j) {
    if (row[j] != 0) lowest = std::min(lowest, to_dyadic(row[j]).exponent);
  }
  for (Index j = 0; j < m; ++j) {
    const auto [mantissa, exponent] = to_dyadic(row[j]);
    out[j] = row[j] == 0 ? Integer() : mantissa << (exponent - lowest);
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
