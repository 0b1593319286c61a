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
  static constexpr Index together = Width > 0 ? 1 : 4;  // planes that share the cost of a loop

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
        for (Index k = 0; k < planes.rows(); k += together) {
          // The last plane fills up the last group, and is not lower the second time.
          const Real* group[together];
          typename Reals::Type values[together];
          FACETRY_DETAIL_UNROLL_BY(4)
          for (Index g = 0; g < together; ++g) {
            group[g] = planes[std::min(k + g, planes.rows() - 1)];
            values[g] = typename Reals::Type{} - group[g][m];
          }
          FACETRY_DETAIL_UNROLL_BY(4)
          for (Index j = 0; j < m; ++j) {
            const auto* const column =
                reinterpret_cast<const typename Reals::Type*>(&columns[j * batch + at]);
            FACETRY_DETAIL_UNROLL_BY(4)
            for (Index g = 0; g < together; ++g) values[g] += group[g][j] * *column;
          }
          FACETRY_DETAIL_UNROLL_BY(4)
          for (Index g = 0; g < together; ++g) {
            index = values[g] < best ? typename Reals::Type{} + static_cast<Real>(k + g) : index;
            best = values[g] < best ? values[g] : best;
          }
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
