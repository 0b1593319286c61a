// The lexicographic order of the rows of a table.
#pragma once

#include <algorithm>
#include <cstdint>
#include <tuple>
#include <utility>

#include "../../integer.hpp"
#include "../base/sorting.hpp"
#include "../base/table.hpp"
#include "../run/context.hpp"

namespace facetry::detail {

/// The least and the greatest entry of a column, once `shift` bits are dropped to make all of them short.
struct ColumnRange {
  static constexpr std::int64_t limit = std::int64_t{1} << 61;

  int column = 0;
  int shift = 0;
  std::int64_t low = limit;
  std::int64_t high = -limit;

  std::int64_t shortened(const Integer& x) const {
    return shift == 0 ? storage(x).word() : (x >> shift).to_int64();
  }

  void include(const Integer& x) {
    if (shift == 0 && storage(x).is_word() && low <= storage(x).word() && storage(x).word() <= high) return;
    if (const int excess = to_int(storage(x).bit_bound()) - 61 - shift; excess > 0) {
      shift += excess;
      if (low <= high)
        std::tie(low, high) = std::pair(low >> std::min(excess, 63), high >> std::min(excess, 63));
    }
    const std::int64_t value = shortened(x);
    low = std::min(low, value);
    high = std::max(high, value);
  }
};

inline Array<ColumnRange> column_ranges(const Table<Integer>& table, const Array<int>& columns,
                                        Context& context) {
  Array<ColumnRange> ranges;
  for (const int j : columns) ranges.push_back({j});
  // A key ends with the first column that has lost bits.
  Index needed = ranges.size();
  for (Index i = 0; i < table.rows(); ++i) {
    if (needed > wide_rows) context.poll();
    for (Index k = 0; k < needed; ++k) {
      ranges[k].include(table[i][ranges[k].column]);
      if (ranges[k].shift > 0) needed = k + 1;
    }
  }
  ranges.resize(needed);
  return ranges;
}

/// Gives each row a key of up to `bits` bits that never decreases along the order: the leading columns, each
/// less its minimum, packed side by side. Returns the number of bits used.
inline int add_keys(const Table<Integer>& table, const Array<int>& columns, int bits,
                    Array<std::uint64_t>& keys, Context& context) {
  const Array<ColumnRange> ranges = column_ranges(table, columns, context);
  struct Field {
    ColumnRange range;
    int bits;
    int dropped;
  };
  Array<Field> fields;
  int used = 0;
  for (const ColumnRange& range : ranges) {
    const int needed = Integer(range.high - range.low).bit_length();
    const int taken = std::min(needed, bits - used);
    if (taken > 0) fields.push_back({range, taken, needed - taken});
    used += taken;
  }
  context.for_each(table.rows(), 3 * fields.size(), [&](Index begin, Index end, int /*worker*/) {
    for (Index i = begin; i < end; ++i) {
      const Integer* const row = table[i];
      std::uint64_t key = 0;
      for (const auto& [range, field_bits, dropped] : fields) {
        const std::int64_t offset = range.shortened(row[range.column]) - range.low;
        key = key << field_bits | static_cast<std::uint64_t>(offset >> dropped);
      }
      keys[i] = key;
    }
  });
  return used;
}

/// The same for floating rows, from the first column that varies.
template <class Real>
int add_keys(const Table<Real>& table, const Array<int>& columns, int bits, Array<std::uint64_t>& keys,
             Context& /*context*/) {
  for (const int j : columns) {
    Real low = table[0][j];
    Real high = low;
    for (Index i = 1; i < table.rows(); ++i) {
      low = std::min(low, table[i][j]);
      high = std::max(high, table[i][j]);
    }
    if (low == high) continue;
    // Twice the bits of the count leave few ties.
    const int used = std::min({bits, 32, 2 * (64 - leading_zeros(static_cast<std::uint64_t>(table.rows())))});
    const auto steps = static_cast<Real>((std::int64_t{1} << used) - 1);
    const Real range = std::max(high / 2 - low / 2, Real{1e-290});
    for (Index i = 0; i < table.rows(); ++i) {
      keys[i] =
          static_cast<std::uint64_t>(static_cast<std::int64_t>((table[i][j] / 2 - low / 2) / range * steps));
    }
    return used;
  }
  return 0;
}

template <class Number>
bool row_precedes(const Table<Number>& table, const Array<int>& columns, int a, int b) {
  for (const int j : columns) {
    if (table[a][j] != table[b][j]) return table[a][j] < table[b][j];
  }
  return a < b;
}

/// The rows of `table`, ascending by the listed columns in turn. Equal rows keep their order.
template <class Number>
Array<int> lexicographic_order(const Table<Number>& table, const Array<int>& columns, Context& context) {
  // A run of equal keys can be the whole table, so the comparisons look at the limits too.
  const Index comparisons_per_check = 1 + (Index{1} << 20) / (columns.size() + 1);
  const auto sort_run = [&](int* first, int* last) {
    Index left = comparisons_per_check;
    sort_indices(first, last, [&](int a, int b) {
      if (--left == 0) {
        context.check();
        left = comparisons_per_check;
      }
      return row_precedes(table, columns, a, b);
    });
  };
  const Index count = table.rows();
  Array<int> order = sequence(count);
  constexpr Index worth_keys = 24;   // fewer rows are sorted before the buckets are cleared
  constexpr int most_key_bits = 44;  // four passes of the radix sort
  if (count < (context.overrides().bulk_kernels ? 2 : worth_keys)) {
    sort_run(order.begin(), order.end());
    return order;
  }

  // The keys settle most of the order, and comparisons the rest.
  const int index_bits = 64 - leading_zeros(static_cast<std::uint64_t>(count));
  Array<std::uint64_t> keys(count);
  const int key_bits = add_keys(table, columns, std::min(most_key_bits, 64 - index_bits), keys, context);
  context.poll();
  for (Index i = 0; i < count; ++i) keys[i] = keys[i] << index_bits | static_cast<std::uint64_t>(i);
  radix_sort(keys, index_bits, index_bits + key_bits);
  for (Index i = 0; i < count; ++i)
    order[i] = static_cast<int>(keys[i] & ((std::uint64_t{1} << index_bits) - 1));
  const auto ties = [&](Index i) { return i > 0 && i < count && (keys[i] ^ keys[i - 1]) >> index_bits == 0; };
  context.for_each(count, 10, [&](Index begin, Index end, int /*worker*/) {
    for (Index first = begin; first < end; ++first) {
      if (ties(first) || !ties(first + 1)) continue;
      Index last = first + 2;
      while (ties(last)) ++last;
      sort_run(order.begin() + first, order.begin() + last);
    }
  });
  return order;
}

}  // namespace facetry::detail
