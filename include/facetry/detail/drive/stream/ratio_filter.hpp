// Finds, in vectors of doubles, the few rows that a ratio test has to look at exactly.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "../../base/bits.hpp"
#include "../../base/table.hpp"
#include "../../platform/simd.hpp"

namespace facetry::detail::stream {

/// The length of an array with a number for each of `n` rows.
constexpr Index padded(Index n) { return (n + 31) / 32 * 32; }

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

/// Each number comes with a bound on its error, or with null if all are exact.
class RatioFilter {
 public:
  RatioFilter(Index n, Simd simd) : n_(n), simd_(simd), work_(3, padded(std::max<Index>(n, 1))) {}

  /// Takes the heights of the rows, which are not negative, and gives those at which they may be zero. The
  /// rows `known` take no part in a ratio test.
  const Array<int>& load(const double* heights, const double* errors, const Array<int>& known) {
    low_.clear();
    errors == nullptr ? dispatch<Invert<true>>(simd_, heights, errors, work_, low_)
                      : dispatch<Invert<false>>(simd_, heights, errors, work_, low_);
    while (!low_.empty() && low_.back() >= n_) low_.pop_back();
    constexpr double left_out = std::numeric_limits<double>::quiet_NaN();
    for (const int i : known) work_[least][i] = work_[most][i] = left_out;
    for (Index i = n_; i < work_.width(); ++i) work_[least][i] = work_[most][i] = left_out;
    return low_;
  }

  bool is_known(int row) const { return std::isnan(work_[most][row]); }

  /// The rows at which the slope over the height may be negative and least.
  const Array<int>& steepest(const double* slopes, const double* errors) {
    steep_.clear();
    errors == nullptr ? dispatch<Steepest<true>>(simd_, slopes, errors, work_, steep_)
                      : dispatch<Steepest<false>>(simd_, slopes, errors, work_, steep_);
    return steep_;
  }

 private:
  // The rows of `work_`: two bounds on the reciprocal of each height, and one on each ratio.
  static constexpr Index least = 0;
  static constexpr Index most = 1;
  static constexpr Index ratios = 2;

  template <bool IsExact>
  struct Invert {
    template <int Bytes>
    FACETRY_DETAIL_INLINE static void run(const double* heights, const double* errors, Table<double>& work,
                                          Array<int>& low) {
      using Group = RowGroup<Bytes>;
      using Vector = typename Group::Vector;
      const Vector infinity = Vector{} + std::numeric_limits<double>::infinity();
      for (Index v = 0; v < work.width() / Group::lanes; ++v) {
        const Vector height = Group::at(heights)[v];
        const Vector lowest = IsExact ? height : height - Group::at(errors)[v];
        const Vector highest = IsExact ? height : height + Group::at(errors)[v];
        const Vector reciprocal = lowest > 0 ? 1 / lowest : infinity;
        Group::at(work[ratios])[v] = lowest;
        Group::at(work[most])[v] = reciprocal;
        Group::at(work[least])[v] = IsExact ? reciprocal : highest > 0 ? 1 / highest : infinity;
      }
      Group::select(work[ratios], work.width(), 0, low);
    }
  };

  template <bool IsExact>
  struct Steepest {
    template <int Bytes>
    FACETRY_DETAIL_INLINE static void run(const double* slopes, const double* errors, Table<double>& work,
                                          Array<int>& steep) {
      using Group = RowGroup<Bytes>;
      using Vector = typename Group::Vector;
      const Vector* const leasts = Group::at(work[least]);
      const Vector* const mosts = Group::at(work[most]);
      Vector* const lowest = Group::at(work[ratios]);
      const Index count = work.width() / Group::lanes;
      Vector surest[4]{};  // the steepest descent that is certain, as a positive number
      for (Index first = 0; first < count; first += 4) {
        FACETRY_DETAIL_UNROLL
        for (Index k = 0; k < 4; ++k) {
          const Index v = first + k;
          const Vector slope = Group::at(slopes)[v];
          const Vector low = IsExact ? slope : slope - Group::at(errors)[v];
          const Vector high = IsExact ? slope : slope + Group::at(errors)[v];
          const Vector sure = -high * leasts[v];
          surest[k] = sure > surest[k] ? sure : surest[k];
          lowest[v] = low < 0 ? low * mosts[v] : Vector{} + 1;
        }
      }
      FACETRY_DETAIL_UNROLL
      for (int k = 1; k < 4; ++k) surest[0] = surest[k] > surest[0] ? surest[k] : surest[0];
      // Each of two ratios that are compared has four roundings of half an epsilon.
      constexpr double shrink = 1 - 8 * std::numeric_limits<double>::epsilon();
      const double descent = std::min(fold_max<Bytes>(surest), std::numeric_limits<double>::max());
      Group::select(work[ratios], work.width(), underflow_error - descent * shrink, steep);
    }
  };

  Index n_;
  Simd simd_;
  Table<double> work_;
  Array<int> low_;
  Array<int> steep_;
};

}  // namespace facetry::detail::stream
