// The planes of a simplex whose rows are exchanged one at a time: in `Integer`, and for short rows in doubles
// that hold whole numbers.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>

#include "../../run/context.hpp"
#include "short_rows.hpp"

namespace facetry::detail::orbits {

/// There is a plane in each of `m` slots, at first the unit vectors.
template <class Number>
class BasisPlanes {
 public:
  BasisPlanes(Index m, std::int64_t /*limit*/, Simd /*simd*/) : planes_(m, m), values_(m) {
    for (Index slot = 0; slot < m; ++slot) planes_[slot][slot] = 1;
  }

  static Work cost(Index m) { return 12 * m * m; }

  /// Good until the next call of a member.
  const Integer* plane(Index slot) { return planes_[slot]; }

  /// Takes the value of each plane at `row`.
  void measure(const Integer* row) {
    for (Index slot = 0; slot < values_.size(); ++slot)
      values_[slot] = dot(planes_[slot], row, values_.size());
  }

  /// Rounded, but with the right sign.
  double value(Index slot) const { return static_cast<double>(values_[slot]); }

  /// The same for any vector, with no promise.
  void estimate(const double* x, Array<double>& values) const {
    values.assign(values_.size(), 0);
    for (Index slot = 0; slot < values.size(); ++slot) {
      for (Index c = 0; c < values.size(); ++c) values[slot] += static_cast<double>(planes_[slot][c]) * x[c];
    }
  }

  /// Makes the plane in `slot` positive at the measured row, and all others zero there.
  void exchange(Index slot) {
    const Index m = values_.size();
    Integer* const pivot = planes_[slot];
    if (values_[slot] < 0) std::transform(pivot, pivot + m, pivot, [](const Integer& x) { return -x; });
    const Integer own = abs(values_[slot]);
    for (Index other = 0; other < m; ++other) {
      if (other != slot && !values_[other].is_zero())
        combine(planes_[other], own, planes_[other], -values_[other], pivot, m);
    }
  }

 private:
  Table<Integer> planes_;
  Array<Integer> values_;
};

/// Bareiss's elimination, on all slots at once. Its quotients are whole, so rounding them to the nearest
/// whole number is exact while their error is below a half. It throws `TooLong` before that could fail.
template <>
class BasisPlanes<Short> {
 public:
  /// No entry of a primitive plane may exceed `limit`.
  BasisPlanes(Index m, std::int64_t limit, Simd simd)
      : cells_(m, (m + stride - 1) / stride * stride),
        values_(cells_.width()),
        row_(m),
        plane_(m),
        limit_(limit),
        simd_(simd) {
    for (Index slot = 0; slot < m; ++slot) cells_[slot][slot] = 1;
  }

  static Work cost(Index m) { return m * m / 4; }

  const Short* plane(Index slot) {
    std::int64_t content = 0;
    for (Index c = 0; c < plane_.size() && content != 1; ++c) {
      const auto entry = static_cast<std::int64_t>(cells_[c][slot]);
      if (entry != 0 && (content == 0 || entry % content != 0)) content = std::gcd(content, entry);
    }
    for (Index c = 0; c < plane_.size(); ++c) {
      const double entry = cells_[c][slot] / static_cast<double>(content);
      if (std::abs(entry) > static_cast<double>(limit_)) throw TooLong();
      plane_[c] = static_cast<Short>(entry);
    }
    return plane_.data();
  }

  void measure(const Short* row) {
    std::int64_t length = 0;
    for (Index c = 0; c < row_.size(); ++c) {
      row_[c] = row[c];
      length += std::abs(row[c]);
    }
    largest_value_ = static_cast<double>(length) * largest_;
    if (largest_value_ > largest_exact) throw TooLong();
    dispatch<Measure>(simd_, cells_, row_.data(), values_.data());
  }

  double value(Index slot) const { return values_[slot]; }

  void estimate(const double* x, Array<double>& values) const {
    values.resize(cells_.width());
    dispatch<Measure>(simd_, cells_, x, values.data());
  }

  // Two products, a difference, a reciprocal and a product: at most 4 roundings of the sum of the terms.
  void exchange(Index slot) {
    const double own = std::abs(values_[slot]);
    if ((own + largest_value_) * largest_ > largest_exact / 16 * determinant_) throw TooLong();
    largest_ = dispatch<Exchange>(simd_, cells_, values_.data(), slot, determinant_);
    determinant_ = own;
  }

 private:
  static constexpr Index stride = 8;  // the lanes of the widest vector
  static constexpr double largest_exact = 0x1p53;

  struct Measure {
    template <int Bytes>
    FACETRY_DETAIL_INLINE static void run(const Table<double>& cells, const double* x, double* values) {
      using Vector = typename Lanes<double, Bytes>::Type;
      constexpr Index count = stride / Lanes<double, Bytes>::count;
      for (Index first = 0; first < cells.width(); first += stride) {
        Vector sums[count]{};
        for (Index c = 0; c < cells.rows(); ++c) {
          FACETRY_DETAIL_UNROLL
          for (Index k = 0; k < count; ++k)
            sums[k] += reinterpret_cast<const Vector*>(cells[c] + first)[k] * x[c];
        }
        std::memcpy(values + first, sums, sizeof sums);
      }
    }
  };

  // Returns the largest magnitude of an entry.
  struct Exchange {
    template <int Bytes>
    FACETRY_DETAIL_INLINE static double run(Table<double>& cells, double* values, Index slot,
                                            double determinant) {
      using Vector = typename Lanes<double, Bytes>::Type;
      constexpr double rounder = 0x1.8p52;  // a sum with it has no fraction
      const double own = std::abs(values[slot]);
      const double sign = values[slot] / own;
      const double reciprocal = 1 / determinant;
      const Index count = cells.width() / Lanes<double, Bytes>::count;
      const auto* const others = reinterpret_cast<const Vector*>(values);
      Vector largest{};
      double largest_pivot = 0;
      for (Index c = 0; c < cells.rows(); ++c) {
        const double pivot = sign * cells[c][slot];
        auto* const entries = reinterpret_cast<Vector*>(cells[c]);
        Vector squares{};
        for (Index k = 0; k < count; ++k) {
          const Vector entry = ((entries[k] * own - others[k] * pivot) * reciprocal + rounder) - rounder;
          entries[k] = entry;
          squares = entry * entry > squares ? entry * entry : squares;
        }
        largest = squares > largest ? squares : largest;
        cells[c][slot] = pivot;
        largest_pivot = std::max(largest_pivot, std::abs(pivot));
      }
      return std::max(largest_pivot, std::sqrt(fold_max<Bytes>(&largest)) + 1);
    }
  };

  Table<double> cells_;  // a row for each column of the planes, with an entry for each slot
  Array<double> values_;
  Array<double> row_;
  Array<Short> plane_;
  double determinant_ = 1;
  double largest_ = 1;        // of the cells
  double largest_value_ = 0;  // a bound
  std::int64_t limit_;
  Simd simd_;
};

}  // namespace facetry::detail::orbits
