// The vector loops of `Dictionary`. Each array has a number for each row, and is padded to a multiple of 32.
#pragma once

#include <cmath>
#include <limits>

#include "../../base/bits.hpp"
#include "../../base/table.hpp"
#include "../../platform/simd.hpp"

namespace facetry::detail::stream {

inline constexpr Index padded_rows = 32;

/// Far above what underflow can cost a sum, and far below any value of interest.
inline constexpr double underflow_error = 1e-290;

/// Four vectors of rows.
template <int Bytes>
struct RowGroup {
  using Vector = typename Lanes<double, Bytes>::Type;
  using Bits = typename Lanes<Word, Bytes>::Type;
  static constexpr Index lanes = Lanes<double, Bytes>::count;
  static constexpr Index rows = 4 * lanes;

  FACETRY_DETAIL_INLINE static const Vector* at(const double* x) {
    return reinterpret_cast<const Vector*>(x);
  }
  FACETRY_DETAIL_INLINE static Vector* at(double* x) { return reinterpret_cast<Vector*>(x); }

  /// Appends the rows below `count` whose number is at most `bound`.
  FACETRY_DETAIL_INLINE static void select(const double* numbers, Index count, double bound,
                                           Array<int>& selected) {
    for (Index i = 0; i < count; i += rows) {
      Bits bits{};
      FACETRY_DETAIL_UNROLL
      for (int k = 0; k < 4; ++k)
        bits |= at(numbers + i)[k] <= bound ? *reinterpret_cast<const Bits*>(lane_bits) << k * lanes : Bits{};
      const Word mask = fold_or<Word, Bytes>(&bits);
      for_each_bit(&mask, 1, [&](int bit) { selected.push_back(to_int(i) + bit); });
    }
  }
};

/// `out = factor * (plane . row) + offset`, where `columns` has the rows by their coordinates.
struct EvaluateRows {
  template <int Bytes>
  FACETRY_DETAIL_INLINE static void run(const Table<double>& columns, const double* plane, double factor,
                                        double offset, double* out) {
    using Group = RowGroup<Bytes>;
    for (Index i = 0; i < columns.width(); i += Group::rows) {
      typename Group::Vector sums[4]{};
      for (Index c = 0; c < columns.rows(); ++c) {
        FACETRY_DETAIL_UNROLL
        for (int k = 0; k < 4; ++k) sums[k] += Group::at(columns[c] + i)[k] * plane[c];
      }
      FACETRY_DETAIL_UNROLL
      for (int k = 0; k < 4; ++k) Group::at(out + i)[k] = sums[k] * factor + offset;
    }
  }
};

/// Of heights, which are not negative, and their errors: bounds on their reciprocals, and the rows at which
/// they may be zero.
struct InvertHeights {
  template <int Bytes>
  FACETRY_DETAIL_INLINE static void run(const double* heights, const double* errors, Index count,
                                        double* least, double* most, Array<int>& near_zero) {
    using Group = RowGroup<Bytes>;
    using Vector = typename Group::Vector;
    constexpr double infinity = std::numeric_limits<double>::infinity();
    for (Index i = 0; i < count; i += Group::lanes)
      *Group::at(most + i) = *Group::at(heights + i) - *Group::at(errors + i);
    Group::select(most, count, 0, near_zero);
    for (Index i = 0; i < count; i += Group::lanes) {
      const Vector low = *Group::at(most + i);
      const Vector high = *Group::at(heights + i) + *Group::at(errors + i);
      *Group::at(most + i) = low > 0 ? 1 / low : Vector{} + infinity;
      *Group::at(least + i) = high > 0 ? 1 / high : Vector{} + infinity;
    }
  }
};

/// The rows at which the slope over the height may be negative and least. A row whose reciprocals are NaN is
/// left out. `bounds` is scratch space.
struct SteepestRows {
  template <int Bytes>
  FACETRY_DETAIL_INLINE static void run(const double* slopes, const double* errors, const double* least,
                                        const double* most, Index count, double* bounds, Array<int>& rows) {
    using Group = RowGroup<Bytes>;
    using Vector = typename Group::Vector;
    Vector surest[4]{};  // the steepest descent that is certain, as a positive number
    for (Index i = 0; i < count; i += Group::rows) {
      FACETRY_DETAIL_UNROLL
      for (int k = 0; k < 4; ++k) {
        const Vector slope = Group::at(slopes + i)[k];
        const Vector error = Group::at(errors + i)[k];
        const Vector sure = -(slope + error) * Group::at(least + i)[k];
        surest[k] = sure > surest[k] ? sure : surest[k];
        Group::at(bounds + i)[k] = slope < error ? (slope - error) * Group::at(most + i)[k] : Vector{} + 1;
      }
    }
    FACETRY_DETAIL_UNROLL
    for (int k = 1; k < 4; ++k) surest[0] = surest[k] > surest[0] ? surest[k] : surest[0];
    // Each of two quotients that are compared has four roundings of half an epsilon.
    constexpr double shrink = 1 - 8 * std::numeric_limits<double>::epsilon();
    const double descent = std::fmin(fold_max<Bytes>(surest), std::numeric_limits<double>::max());
    Group::select(bounds, count, underflow_error - descent * shrink, rows);
  }
};

}  // namespace facetry::detail::stream
