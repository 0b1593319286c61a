// Sorting for the two extremes: millions of short index lists, and one long list of rows.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "../platform/short_vectors.hpp"
#include "array.hpp"
#include "function_ref.hpp"

namespace facetry::detail {

/// `std::sort`, compiled once.
FACETRY_DETAIL_NOINLINE inline void sort_indices(int* first, int* last) { std::sort(first, last); }
inline void sort_indices(Array<int>& list) { sort_indices(list.begin(), list.end()); }
FACETRY_DETAIL_NOINLINE inline void sort_indices(int* first, int* last,
                                                 FunctionRef<bool(int, int)> precedes) {
  std::sort(first, last, precedes);
}

/// Sorts different numbers as the bits of a word. Returns false, with nothing changed, if one is not
/// below 64.
inline bool sort_as_bits(int* list, Index count) {
  std::uint64_t bits = 0;
  for (Index i = 0; i < count; ++i) {
    if (static_cast<unsigned>(list[i]) >= 64) return false;
    bits |= std::uint64_t{1} << list[i];
  }
  for (; bits != 0; bits &= bits - 1) *list++ = trailing_zeros(bits);
  return true;
}

/// Sorts different numbers ascending, and a short list of them with no branch to mispredict.
inline void sort_distinct(int* list, Index count) {
  if (count < 2) return;
  // Facets of many dimensions mostly come from few rows.
  constexpr Index most_ranked_as_fast = 8;  // two vectors
  if (count > most_ranked_as_fast && sort_as_bits(list, count)) return;
  if (count > most_ranked) return sort_indices(list, list + count);
  if (count == 3) {
    const std::array<int, 3> given{list[0], list[1], list[2]};
    const auto before = [](int a, int b) { return static_cast<int>(a < b); };
    const int first = before(given[1], given[0]) + before(given[2], given[0]);
    const int last = 2 - before(given[2], given[0]) - before(given[2], given[1]);
    list[first] = given[0];
    list[3 - first - last] = given[1];
    list[last] = given[2];
    return;
  }
  sort_by_rank(list, count);
}

/// Sorts words by their bits from `low` up to `high`, stably.
inline void radix_sort(Array<std::uint64_t>& words, int low, int high) {
  const int digit = words.size() < 128 ? 7 : words.size() < 2048 ? 9 : 11;
  const Index buckets = Index{1} << digit;
  Array<std::uint64_t> other(words.size());
  Array<Index> starts;
  for (int shift = low; shift < high; shift += digit) {
    const auto bucket = [&](std::uint64_t word) { return static_cast<Index>(word >> shift) & (buckets - 1); };
    starts.assign(buckets, 0);
    for (const std::uint64_t word : words) ++starts[bucket(word)];
    Index start = 0;
    for (Index& slot : starts) start += std::exchange(slot, start);
    for (const std::uint64_t word : words) other[starts[bucket(word)]++] = word;
    words.swap(other);
  }
}

}  // namespace facetry::detail
