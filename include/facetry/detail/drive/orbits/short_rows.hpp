// Integer rows in 32 bits, which is what symmetric polytopes mostly need, and the same operations on
// `Integer`.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <iterator>
#include <limits>
#include <numeric>
#include <type_traits>

#include "../../base/table.hpp"
#include "../../linalg/integer_rows.hpp"
#include "../../platform/simd.hpp"

namespace facetry::detail::orbits {

using Short = std::int32_t;

/// Thrown where a number outgrows `Short`. The job is then done again in `Integer`.
struct TooLong {};

template <class Number>
inline constexpr bool is_short = std::is_same_v<Number, Short>;

/// Holds a sum of products of a row's worth of numbers.
template <class Number>
using Product = std::conditional_t<is_short<Number>, std::int64_t, Integer>;

/// With these, such a sum is at most 2^62.
inline constexpr std::int64_t largest_short = 1 << 26;
inline constexpr Index widest_short = 1 << 10;

template <class Number>
Number narrowed(const Integer& x, [[maybe_unused]] std::int64_t limit) {
  if constexpr (is_short<Number>) {
    if (!x.fits_int64() || storage(x).word() > limit || storage(x).word() < -limit) throw TooLong();
    return static_cast<Short>(storage(x).word());
  } else {
    return x;
  }
}

using detail::dot;

inline std::int64_t dot(const Short* a, const Short* b, Index m) {
  std::int64_t sum = 0;
  for (Index c = 0; c < m; ++c) sum += std::int64_t{a[c]} * b[c];
  return sum;
}

/// The largest entry that a plane may have if its value at each of `rows` is to be a `Number`.
template <class Number>
std::int64_t limit_for([[maybe_unused]] const Table<Number>& rows) {
  std::int64_t longest = 1;
  if constexpr (is_short<Number>) {
    const auto add = [](std::int64_t sum, Short x) { return sum + std::abs(x); };
    for (Index i = 0; i < rows.rows(); ++i)
      longest = std::max(longest, std::accumulate(rows[i], rows[i + 1], std::int64_t{0}, add));
  }
  return std::min(largest_short, std::numeric_limits<Short>::max() / longest);
}

/// The rows of a cone, laid out to give the values of one plane at all of them.
template <class Number>
class Rows {
 public:
  /// Throws `TooLong`.
  explicit Rows(const Table<Integer>& rows) : table_(rows.rows(), rows.width()) {
    if (is_short<Number> && width() > widest_short) throw TooLong();
    std::transform(rows[0], rows[size()], table_[0],
                   [](const Integer& x) { return narrowed<Number>(x, largest_short); });
    limit_ = limit_for(table_);
    if constexpr (is_short<Number>) {
      blocks_ = Table<Short>((size() + block - 1) / block, block * width());
      for (Index i = 0; i < size(); ++i) {
        for (Index c = 0; c < width(); ++c) blocks_[i / block][c * block + i % block] = table_[i][c];
      }
    }
  }

  Index size() const { return table_.rows(); }
  Index width() const { return table_.width(); }
  const Number* operator[](Index row) const { return table_[row]; }
  const Table<Number>& table() const { return table_; }
  std::int64_t limit() const { return limit_; }
  std::size_t bytes() const { return table_.bytes() + blocks_.bytes(); }

  /// The work of `evaluate`.
  Index cost() const { return 50 + size() * (1 + (is_short<Number> ? width() / 8 : 4 * width())); }

  /// Writes the value of `plane` at each row, and perhaps some zeros after those. Returns the lowest, or 0.
  Number evaluate(const Number* plane, [[maybe_unused]] Simd simd, Array<Number>& values) const {
    if constexpr (is_short<Number>) {
      values.resize(blocks_.rows() * block);
      return dispatch<Evaluate>(simd, blocks_, plane, values.data());
    } else {
      values.resize(size());
      for (Index i = 0; i < size(); ++i) values[i] = dot(plane, table_[i], width());
      return std::min(*std::min_element(values.begin(), values.end()), Number(0));
    }
  }

 private:
  static constexpr Index block = 32;

  struct Evaluate {
    template <int Bytes>
    FACETRY_DETAIL_INLINE static Short run(const Table<Short>& blocks, const Short* plane, Short* values) {
      constexpr int bytes = Bytes > 8 ? Bytes : 4;  // standard C++ has one lane
      using Vector = typename Lanes<Short, bytes>::Type;
      constexpr Index count = block / Lanes<Short, bytes>::count;
      Vector lowest{};
      for (Index b = 0; b < blocks.rows(); ++b) {
        Vector sums[count]{};
        const auto* column = reinterpret_cast<const Vector*>(blocks[b]);
        for (Index c = 0; c < blocks.width() / block; ++c, column += count) {
          FACETRY_DETAIL_UNROLL_BY(8)
          for (Index k = 0; k < count; ++k) sums[k] += column[k] * plane[c];
        }
        std::memcpy(values + b * block, sums, sizeof sums);
        FACETRY_DETAIL_UNROLL_BY(8)
        for (Index k = 0; k < count; ++k) lowest = sums[k] < lowest ? sums[k] : lowest;
      }
      Short lanes[Lanes<Short, bytes>::count];
      std::memcpy(lanes, &lowest, sizeof lanes);
      return *std::min_element(std::begin(lanes), std::end(lanes));
    }
  };

  Table<Number> table_;
  Table<Short> blocks_;  // each holds `block` rows, column after column
  std::int64_t limit_;
};

}  // namespace facetry::detail::orbits
