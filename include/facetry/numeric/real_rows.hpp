// Arithmetic on short rows of floating-point numbers.
#pragma once

#include <cmath>
#include <limits>
#include <type_traits>

#include "../support/array.hpp"
#include "../support/simd.hpp"

namespace facetry::detail {

template <class Real>
constexpr Real epsilon = std::numeric_limits<Real>::epsilon();

template <class Real, class = std::enable_if_t<std::is_floating_point_v<Real>>>
FACETRY_INLINE Real dot(const Real* a, const Real* b, Index m) {
  Real even = 0;
  Real odd = 0;
  Index j = 0;
  for (; j + 1 < m; j += 2) {
    even += a[j] * b[j];
    odd += a[j + 1] * b[j + 1];
  }
  return j < m ? even + odd + a[j] * b[j] : even + odd;
}

/// The sum of the entries' differences.
template <class Real>
FACETRY_INLINE Real distance(const Real* a, const Real* b, Index m) {
  Real sum = 0;
  for (Index j = 0; j < m; ++j) sum += std::abs(a[j] - b[j]);
  return sum;
}

/// `row += factor * other`
template <class Real>
FACETRY_INLINE void add_multiple(Real* row, Real factor, const Real* other, Index m) {
  for (Index j = 0; j < m; ++j) row[j] += factor * other[j];
}

template <class Real>
FACETRY_INLINE void scale(Real* row, Real factor, Index m) {
  for (Index j = 0; j < m; ++j) row[j] *= factor;
}

/// Floating rows are either points `(1, y)`, where the value of a plane with a unit normal is a distance, or
/// the generators of a general cone, where the value of a plane of unit length is an angle.
enum class Space { affine, conic };

/// Scales `plane` to unit length in the sense of `space`, and returns the length that it had.
template <class Real>
FACETRY_INLINE Real normalise(Real* plane, Index m, Space space) {
  const Index skipped = space == Space::affine && m > 1 ? 1 : 0;
  const Real norm = std::sqrt(dot(plane + skipped, plane + skipped, m - skipped));
  if (norm > 0) scale(plane, 1 / norm, m);
  return norm;
}

/// The greatest power of two that is at most `x`, for a finite `x > 0`.
template <class Real>
Real power_of_two_below(Real x) {
  return std::ldexp(Real{1}, std::ilogb(x));
}

}  // namespace facetry::detail
