// Many rows in doubles, laid out so that one plane is tested against all of them at vector speed.
#pragma once

#include <algorithm>
#include <cstdint>

#include "../base/array.hpp"
#include "../base/row_set.hpp"
#include "../base/table.hpp"
#include "../platform/simd.hpp"
#include "numbers.hpp"

namespace facetry::detail::lp {

/// Where the rows lie with respect to one plane. Rows in neither set are above it.
struct Sides {
  RowSet below;
  RowSet on;
  Array<double> values;  ///< plane . row, rounded and in the scales of `approximate`
  Array<double> plane;   ///< the rounded plane
  Array<int> support;    ///< its nonzero columns; the others are never read
};

/// Evaluates a plane on blocks of 64 rows, each stored column by column.
struct SidesKernel {
  template <int Bytes>
  FACETRY_DETAIL_INLINE static void run(const double* cells, Index blocks, Index width, double band,
                                        Sides& sides) {
    using Reals = typename Lanes<double, Bytes>::Type;
    using Masks = typename Lanes<Word, Bytes>::Type;
    constexpr Index lanes = Lanes<double, Bytes>::count;
    const double* plane = sides.plane.data();
    const Masks places = *reinterpret_cast<const Masks*>(lane_bits);

    for (Index block = 0; block < blocks; ++block, cells += 64 * width) {
      Masks below{};
      Masks not_above{};
      for (Index at = 0; at < 64; at += 4 * lanes) {
        Reals sums[4] = {};
        for (const int c : sides.support) {
          const auto* column = reinterpret_cast<const Reals*>(cells + 64 * c + at);
          FACETRY_DETAIL_UNROLL_BY(4)
          for (Index v = 0; v < 4; ++v) sums[v] += plane[c] * column[v];
        }
        FACETRY_DETAIL_UNROLL_BY(4)
        for (Index v = 0; v < 4; ++v) {
          *reinterpret_cast<Reals*>(sides.values.data() + 64 * block + at + v * lanes) = sums[v];
          const Masks bits = places << (at + v * lanes);
          below |= sums[v] < -band ? bits : Masks{};
          not_above |= sums[v] <= band ? bits : Masks{};
        }
      }
      const Word below_word = fold_or<Word, Bytes>(&below);
      sides.below.data()[block] = below_word;
      sides.on.data()[block] = fold_or<Word, Bytes>(&not_above) & ~below_word;
    }
  }
};

/// The rounded copy of a table. The rows of a floating table must have entries of magnitude 4 at most.
class RowBlocks {
 public:
  /// Forgets the rows but keeps their memory.
  FACETRY_DETAIL_NOINLINE void reset(Index width, Index expected_rows = 0) {
    cells_.clear();
    cells_.reserve(64 * words_for(expected_rows) * width);
    rounded_.resize(width);
    rows_ = 0;
    bits_ = 0;
  }

  Index rows() const { return rows_; }
  Index width() const { return rounded_.size(); }

  /// Returns the exponent that `approximate` gives for the row.
  template <class Number>
  FACETRY_DETAIL_NOINLINE int push_back(const Number* row) {
    const Index m = width();
    if (rows_ % 64 == 0) cells_.resize(cells_.size() + 64 * m);
    const int bits = approximate(row, m, rounded_.data());
    bits_ = std::max(bits_, bits);
    double* cell = &cells_[start(rows_++)];
    for (Index c = 0; c < m; ++c) cell[64 * c] = rounded_[c];
    return bits;
  }

  void copy_row(Index row, double* out) const {
    const double* cell = &cells_[start(row)];
    for (Index c = 0; c < width(); ++c) out[c] = cell[64 * c];
  }

  /// Sorts the rows by `plane`, with those within `tolerance` on it. Returns false if rounding leaves the
  /// rows in `sides.on` undecided, for `decide_sides`; the others are certain.
  template <class Number>
  FACETRY_DETAIL_NOINLINE bool estimate(const Number* plane, double tolerance, Simd simd,
                                        Sides& sides) const {
    const Index m = width();
    sides.plane.resize(m);
    const int plane_bits = approximate(plane, m, sides.plane.data());
    sides.support.clear();
    for (int c = 0; c < m; ++c) {
      if (sides.plane[c] != 0) sides.support.push_back(c);
    }
    // Short integers are multiplied and summed without any rounding.
    const bool certain = is_exact<Number>
                             ? bits_ + plane_bits < 53 && m <= std::int64_t{1} << (53 - bits_ - plane_bits)
                             : std::is_same_v<Number, double>;
    // The plane and the row were each rounded once, and no entry of the row exceeds 4.
    const double rounding = 4 * dot_error<double>(m, 2) * sum_of_magnitudes(sides.plane.data(), m);
    const double band = (is_exact<Number> ? 0 : tolerance) + (certain ? 0 : rounding);

    sides.below.reset(rows_);
    sides.on.reset(rows_);
    sides.values.resize(64 * words_for(rows_));
    dispatch<SidesKernel>(simd, cells_.data(), words_for(rows_), m, band, sides);
    if (rows_ % 64 != 0) sides.on.data()[rows_ / 64] &= bit_of(rows_) - 1;
    return certain;
  }

 private:
  Index start(Index row) const { return (row & ~Index{63}) * width() + (row & 63); }

  Array<double> cells_;
  Array<double> rounded_;
  Index rows_ = 0;
  int bits_ = 0;  // of the longest integer
};

/// Decides the rows that `estimate` left in `sides.on`, from the table that the blocks were copied from.
template <class Number>
void decide_sides(const Table<Number>& rows, const Number* plane, double tolerance, Sides& sides) {
  sides.on.for_each([&](int row) {
    const int sign = sign_of(dot(plane, rows[row], rows.width()), tolerance);
    if (sign != 0) sides.on.erase(row);
    if (sign < 0) sides.below.insert(row);
  });
}

}  // namespace facetry::detail::lp
