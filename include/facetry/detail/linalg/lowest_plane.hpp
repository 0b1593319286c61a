// The vector kernel that tests many points against a few planes.
#pragma once

#include <algorithm>
#include <cstring>
#include <limits>

#include "../base/table.hpp"
#include "../platform/simd.hpp"

namespace facetry::detail {

/// For each point, the plane that is lowest at it. A plane is a row of `planes` followed by its error bound,
/// which is taken off its value. `Width` is that of a point, or 0 if it is known only at run time.
template <class Real, int Width>
struct LowestPlane {
  static constexpr Index batch = 32;

  template <int Bytes>
  FACETRY_DETAIL_INLINE static void run(const Table<Real>& planes, const Table<Real>& points,
                                        const int* listed, Index count, Array<Real>& columns, Real* lowest,
                                        int* which) {
    using Reals = RealLanes<Real, Bytes>;
    constexpr Index lanes = Reals::count;
    const Index m = Width > 0 ? Width : points.width();
    columns.resize(batch * m);
    for (Index first = 0; first < count; first += batch) {
      const Index size = std::min(batch, count - first);
      for (Index i = 0; i < size; ++i) {
        if (first + i + batch < count) prefetch(points[listed[first + i + batch]]);
        const Real* point = points[listed[first + i]];
        FACETRY_DETAIL_UNROLL
        for (Index j = 0; j < m; ++j) columns[j * batch + i] = point[j];
      }
      for (Index at = 0; at < size; at += lanes) {
        typename Reals::Type best = typename Reals::Type{} + std::numeric_limits<Real>::infinity();
        typename Reals::Type index{};
        for (Index k = 0; k < planes.rows(); ++k) {
          const Real* plane = planes[k];
          typename Reals::Type value = typename Reals::Type{} - plane[m];
          FACETRY_DETAIL_UNROLL
          for (Index j = 0; j < m; ++j) {
            value += plane[j] * *reinterpret_cast<const typename Reals::Type*>(&columns[j * batch + at]);
          }
          index = value < best ? typename Reals::Type{} + static_cast<Real>(k) : index;
          best = value < best ? value : best;
        }
        Real results[2][lanes];
        std::memcpy(results[0], &best, sizeof best);
        std::memcpy(results[1], &index, sizeof index);
        for (Index i = 0; i < std::min(lanes, size - at); ++i) {
          lowest[first + at + i] = results[0][i];
          which[first + at + i] = static_cast<int>(results[1][i]);
        }
      }
    }
  }
};

}  // namespace facetry::detail
