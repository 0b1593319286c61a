// Arithmetic on short rows of floating-point numbers.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <type_traits>

#include "../base/table.hpp"
#include "../platform/short_vectors.hpp"

namespace facetry::detail {

template <class Real>
constexpr Real epsilon = std::numeric_limits<Real>::epsilon();

/// The rounding error of a dot product of `m` terms is at most this times the sum of their magnitudes, if
/// each term carries `roundings` earlier roundings.
///
/// With the unit roundoff u = epsilon / 2, a term meets k <= m + roundings factors (1 + d), |d| <= u, in
/// whatever order the sum is taken, fused or not. Their product is within k u / (1 - k u) of 1, which is
/// below k epsilon.
template <class Real>
constexpr Real dot_error(Index m, Index roundings = 0) {
  return static_cast<Real>(m + roundings) * epsilon<Real>;
}

/// `dot` for the innermost loops. A positive `Width` is `m`, known at compile time.
template <int Width = 0, class Real>
FACETRY_DETAIL_INLINE Real inline_dot(const Real* a, const Real* b, Index m) {
  Two<Real> sum{};
  if constexpr (Width > 0) {
    FACETRY_DETAIL_UNROLL
    for (Index j = 0; j + 1 < Width; j += 2) sum.add_product(Two<Real>::at(a + j), Two<Real>::at(b + j));
  } else {
    for (Index j = 0; j + 1 < m; j += 2) sum.add_product(Two<Real>::at(a + j), Two<Real>::at(b + j));
  }
  return (m & 1) != 0 ? sum.sum() + a[m - 1] * b[m - 1] : sum.sum();
}

template <class Real, class = std::enable_if_t<std::is_floating_point_v<Real>>>
FACETRY_DETAIL_NOINLINE Real dot(const Real* a, const Real* b, Index m) {
  return inline_dot(a, b, m);
}

/// The sum of the entries' differences.
template <class Real>
FACETRY_DETAIL_INLINE Real distance(const Real* a, const Real* b, Index m) {
  Two<Real> sum{};
  FACETRY_DETAIL_UNROLL
  for (Index j = 0; j + 1 < m; j += 2) sum.add_gap(Two<Real>::at(a + j), Two<Real>::at(b + j));
  return (m & 1) != 0 ? sum.sum() + std::abs(a[m - 1] - b[m - 1]) : sum.sum();
}

/// `row += factor * other`
template <class Real>
FACETRY_DETAIL_NOINLINE void add_multiple(Real* row, Real factor, const Real* other, Index m) {
  Index j = 0;
  for (; j + 1 < m; j += 2) {
    const Real first = row[j] + factor * other[j];
    const Real second = row[j + 1] + factor * other[j + 1];
    row[j] = first;
    row[j + 1] = second;
  }
  if (j < m) row[j] += factor * other[j];
}

template <class Real>
FACETRY_DETAIL_NOINLINE void scale(Real* row, Real factor, Index m) {
  for (Index j = 0; j < m; ++j) row[j] *= factor;
}

/// The mean of the listed rows.
template <class Real>
FACETRY_DETAIL_NOINLINE Array<Real> mean_of(const Table<Real>& rows, const Array<int>& listed) {
  Array<Real> mean(rows.width());
  for (const int row : listed)
    add_multiple(mean.data(), 1 / static_cast<Real>(listed.size()), rows[row], rows.width());
  return mean;
}

/// Floating rows are either points `(1, y)`, where the value of a plane with a unit normal is a distance, or
/// the generators of a general cone, where the value of a plane of unit length is an angle.
enum class Space { affine, conic };

/// `normalise` for the innermost loops, as `inline_dot` is.
template <int Width = 0, class Real>
FACETRY_DETAIL_INLINE Real inline_normalise(Real* plane, Index m, Space space) {
  const Real lead = space == Space::affine && m > 1 ? 0 : plane[0];
  const Real norm = std::sqrt(lead * lead + inline_dot<std::max(Width - 1, 0)>(plane + 1, plane + 1, m - 1));
  const Real factor = norm > 0 ? 1 / norm : 1;
  FACETRY_DETAIL_UNROLL
  for (Index j = 0; j < m; ++j) plane[j] *= factor;
  return norm;
}

/// Scales `plane` to unit length in the sense of `space`, and returns the length that it had.
template <class Real>
FACETRY_DETAIL_NOINLINE Real normalise(Real* plane, Index m, Space space) {
  return m == 0 ? 0 : inline_normalise(plane, m, space);
}

template <class Real>
FACETRY_DETAIL_NOINLINE Real largest_magnitude(const Real* row, Index m) {
  Real largest = 0;
  for (Index j = 0; j < m; ++j) largest = std::max(largest, std::abs(row[j]));
  return largest;
}

/// A power of two, itself far from overflow, that brings `x` near 1.
template <class Real>
FACETRY_DETAIL_NOINLINE Real unit_for(Real x) {
  constexpr int most = std::numeric_limits<Real>::max_exponent - 8;
  return x == 0 ? 1 : std::ldexp(Real{1}, -std::clamp(std::ilogb(x), -most, most));
}

/// Scales a row of any magnitude to unit length.
template <class Real>
void make_unit(Real* row, Index m) {
  scale(row, unit_for(largest_magnitude(row, m)), m);
  normalise(row, m, Space::conic);
}

/// A height of this many tolerances is clearly not noise.
inline constexpr int clear_tolerances = 16;

/// The value of a plane is trusted beyond this, however the plane has magnified the noise of its rows. It
/// lies between the tolerance and the thickness of the hull, near their geometric mean.
template <class Real>
Real doubtful_band(Real tolerance, Real thickness) {
  return std::max(clear_tolerances * tolerance, std::sqrt(tolerance * thickness) / 4);
}

/// A row that is this many tolerances from a plane is off it by a wide margin.
inline constexpr int wide_margin = 1024;

/// Floating rows of length at most about 1, and what counts as zero among them.
template <class Real>
struct RealRows {
  Table<Real> rows;
  Space space = Space::affine;
  Real tolerance = 0;
  Real thickness = 1;  // about the least width of their hull

  Real band() const { return doubtful_band(tolerance, thickness); }
};

}  // namespace facetry::detail
