// The caller's points, read in place, and what one pass over them finds.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>

#include "../../base/buffer.hpp"
#include "../../base/matrix_view.hpp"
#include "../../linalg/orientation.hpp"
#include "../../run/context.hpp"

namespace facetry::detail::low {

/// The most lanes of any vector of doubles, and the number of each lane.
inline constexpr int most_lanes = 8;
inline constexpr double lane_numbers[most_lanes] = {0, 1, 2, 3, 4, 5, 6, 7};

/// A given point, with its row.
template <int D>
struct Vertex {
  Point<D> at;
  int row;
  int note;  // for whichever step is at work
};

template <int D>
using Vertices = Buffer<Vertex<D>, 128>;

template <int D>
FACETRY_DETAIL_INLINE Point<D> point_at(const MatrixView& points, Index row) {
  return Point<D>::of([&](int c) { return points(row, c); });
}

/// Consecutive points, column by column: the caller's own if they lie so, or else a copy. The last is
/// repeated to fill a vector.
template <int D>
class Slab {
 public:
  static constexpr int capacity = 128;

  const double* x[to_size(D)];
  int count;

  FACETRY_DETAIL_NOINLINE Slab(const MatrixView& points, Index first)
      : count(to_int(std::min<Index>(capacity, points.rows - first))) {
    for (int c = 0; c < D; ++c) {
      x[c] = points.column(c, first);
      if (x[c] != nullptr && count % most_lanes == 0) continue;
      x[c] = copy_[c];
      points.copy_column(c, first, count, copy_[c]);
      for (int i = count; i % most_lanes != 0; ++i) copy_[c][i] = copy_[c][count - 1];
    }
  }
  Slab(const Slab&) = delete;
  Slab& operator=(const Slab&) = delete;

  Point<D> operator[](int i) const {
    return Point<D>::of([&](int c) { return x[c][i]; });
  }

 private:
  alignas(cache_line) double copy_[to_size(D)][capacity];
};

/// `measure(i, &values)` gives a vector of values for the items from `i` on. Visits the items whose value is
/// not negative, with no branch for the others.
template <int Bytes, class Measure, class Visit>
FACETRY_DETAIL_INLINE void for_each_not_negative(int count, const Measure& measure, const Visit& visit) {
  using Bits = typename Lanes<std::uint64_t, Bytes>::Type;
  constexpr int lanes = Lanes<double, Bytes>::count;
  for (int start = 0; start < count; start += 64) {
    const int end = std::min(start + 64, count);
    Bits found{};
    Bits bits = *reinterpret_cast<const Bits*>(lane_bits);
    for (int i = start; i < end; i += lanes, bits <<= lanes) {
      typename Lanes<double, Bytes>::Type values;
      measure(i, &values);
      found |= values < 0 ? Bits{} : bits;
    }
    std::uint64_t mask = fold_or<std::uint64_t, Bytes>(&found) & ~std::uint64_t{0} >> (64 - (end - start));
    for (; mask != 0; mask &= mask - 1) visit(start + trailing_zeros(mask));
  }
}

/// The bounding box of some points and, unless they are few, the farthest along the axes and the diagonals.
template <int D>
class Cloud {
 public:
  static constexpr int directions = D + (1 << (D - 1));

  /// `points` has a row, and must outlive this.
  Cloud(const MatrixView& points, Context& context)
      : points_(points),
        has_extremes_(points.rows >= least_for_extremes || context.overrides().bulk_kernels),
        faintest_((points.rows - 1) / Slab<D>::capacity + 1) {
    if (has_extremes_) {
      dispatch<Survey>(context.simd(), *this, context);
    } else {
      survey_few();
    }
  }

  const MatrixView& points() const { return points_; }
  Index size() const { return points_.rows; }
  Point<D> operator[](Index row) const { return point_at<D>(points_, row); }

  /// Makes a vertex of each row.
  void copy_to(Vertices<D>& vertices) const {
    const MatrixView points = points_;  // which the vertices cannot alias
    vertices.resize(points.rows);
    Vertex<D>* const out = vertices.data();
    for (int row = 0; row < points.rows; ++row) out[row] = {point_at<D>(points, row), row, 0};
  }

  const Point<D>& low() const { return low_; }
  const Point<D>& high() const { return high_; }
  Point<D> widths() const { return high_ - low_; }
  Point<D> magnitudes() const { return max(abs(low_), abs(high_)); }

  /// Whether every coordinate is in the range in which signs are exact.
  bool is_tame() const {
    bool holds = is_finite_ && magnitudes().largest() <= most_tame;
    for_each_faint(least_tame, [&](const Point<D>& point) {
      for (const double x : point.x) holds = holds && (x == 0 || std::abs(x) >= least_tame);
    });
    return holds;
  }

  /// Visits the points that have an entry below `limit` in size.
  template <class Visit>
  void for_each_faint(double limit, const Visit& visit) const {
    for (Index s = 0; s < faintest_.size(); ++s) {
      if (faintest_[s] < limit) visit_faint(s * Slab<D>::capacity, limit, visit);
    }
  }

  bool has_extremes() const { return has_extremes_; }

  /// The first rows that are farthest along each direction, and then against each. In the plane they run
  /// counterclockwise.
  const std::array<int, to_size(2 * directions)>& extremes() const { return extremes_; }

 private:
  static constexpr Index least_for_extremes = D == 2 ? 24 : 48;
  static constexpr Index slabs_per_poll = 4096;

  struct Survey {
    template <int Bytes>
    FACETRY_DETAIL_INLINE static void run(Cloud& cloud, Context& context) {
      using V = typename Lanes<double, Bytes>::Type;
      constexpr int lanes = Lanes<double, Bytes>::count;
      const std::array<Point<D>, directions> axes = cloud.scaled_directions();
      const V lowest = V{} - std::numeric_limits<double>::max();
      V best[2 * directions];
      V rows[2 * directions] = {};
      for (V& value : best) value = lowest;
      V poison{};
      for (Index s = 0; s < cloud.faintest_.size(); ++s) {
        if (s % slabs_per_poll == slabs_per_poll - 1) context.poll();
        const Slab<D> slab(cloud.points_, s * Slab<D>::capacity);
        V row = *reinterpret_cast<const V*>(lane_numbers) + static_cast<double>(s * Slab<D>::capacity);
        V faintest = lowest;  // negated
        for (int i = 0; i < slab.count; i += lanes, row += lanes) {
          V x[to_size(D)];
          FACETRY_DETAIL_UNROLL
          for (int c = 0; c < D; ++c) {
            x[c] = *reinterpret_cast<const V*>(&slab.x[c][i]);
            poison += x[c] * 0;
            const V size = x[c] < -x[c] ? x[c] : -x[c];
            faintest = size > faintest ? size : faintest;
          }
          FACETRY_DETAIL_UNROLL_BY(8)
          for (int k = 0; k < directions; ++k) {
            const Point<D>& axis = axes[to_size(k)];
            V value = x[0] * axis[0] + x[1] * axis[1];
            if constexpr (D == 3) value += x[2] * axis[2];
            if (k % axis_step == 0 && k / axis_step < D) value = x[k / axis_step];
            rows[k] = value > best[k] ? row : rows[k];
            best[k] = value > best[k] ? value : best[k];
            const int opposite = k + directions;
            rows[opposite] = -value > best[opposite] ? row : rows[opposite];
            best[opposite] = -value > best[opposite] ? -value : best[opposite];
          }
        }
        cloud.faintest_[s] = -fold_max<Bytes>(&faintest);
      }
      poison = poison == 0 ? V{} : V{} + 1;
      cloud.is_finite_ = fold_max<Bytes>(&poison) == 0;
      for (int k = 0; k < 2 * directions; ++k) {
        const V negated = best[k] == fold_max<Bytes>(&best[k]) ? -rows[k] : lowest;
        cloud.extremes_[to_size(k)] = static_cast<int>(-fold_max<Bytes>(&negated));
      }
      for (int c = 0; c < D; ++c) {
        cloud.high_[c] = fold_max<Bytes>(&best[c * axis_step]);
        cloud.low_[c] = -fold_max<Bytes>(&best[c * axis_step + directions]);
      }
    }
  };

  // Direction `c * axis_step` is axis `c`.
  static constexpr int axis_step = D == 2 ? 2 : 1;

  // The diagonals are those of the box of a sample, so that they do not depend on the units.
  std::array<Point<D>, directions> scaled_directions() const {
    constexpr Index samples = 13;
    Point<D> low = (*this)[size() - 1];
    Point<D> high = low;
    for (Index k = 0; k < samples; ++k) {
      const Point<D> point = (*this)[k * size() / samples];
      low = min(low, point);
      high = max(high, point);
    }
    const Point<D> s = Point<D>::of([&](int c) { return 1 / (high[c] - low[c] + least_tame); });
    if constexpr (D == 2) {
      return {{{{1, 0}}, {{s[0], s[1]}}, {{0, 1}}, {{-s[0], s[1]}}}};
    } else {
      return {{{{1, 0, 0}},
               {{0, 1, 0}},
               {{0, 0, 1}},
               s,
               {{-s[0], s[1], s[2]}},
               {{s[0], -s[1], s[2]}},
               {{s[0], s[1], -s[2]}}}};
    }
  }

  void survey_few() {
    Point<D> low = (*this)[0];
    Point<D> high = low;
    Point<D> faintest = abs(low);
    Point<D> total = faintest;  // a number that is not finite comes through in it
    for (Index row = 1; row < size(); ++row) {
      const Point<D> point = (*this)[row];
      low = min(low, point);
      high = max(high, point);
      faintest = min(faintest, abs(point));
      total = total + abs(point);
    }
    low_ = low;
    high_ = high;
    faintest_[0] = faintest.least();
    is_finite_ = total.sum() <= DBL_MAX;
  }

  FACETRY_DETAIL_NOINLINE void visit_faint(Index first, double limit,
                                           FunctionRef<void(const Point<D>&)> visit) const {
    const Slab<D> slab(points_, first);
    for (int i = 0; i < slab.count; ++i) {
      if (abs(slab[i]).least() < limit) visit(slab[i]);
    }
  }

  const MatrixView& points_;
  bool has_extremes_;
  bool is_finite_ = false;
  Point<D> low_{};
  Point<D> high_{};
  std::array<int, to_size(2 * directions)> extremes_{};
  Buffer<double, 16> faintest_;  // the least size of an entry in each slab
};

}  // namespace facetry::detail::low
