// Sorting for the two extremes: millions of short index lists, and one long list of rows.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "../platform/simd.hpp"
#include "array.hpp"
#include "function_ref.hpp"

namespace facetry::detail {

/// `std::sort`, compiled once.
[[gnu::noinline]] inline void sort_indices(int* first, int* last) { std::sort(first, last); }
inline void sort_indices(Array<int>& list) { sort_indices(list.begin(), list.end()); }
[[gnu::noinline]] inline void sort_indices(int* first, int* last, FunctionRef<bool(int, int)> precedes) {
  std::sort(first, last, precedes);
}

/// Sorts different numbers ascending. A short list is sorted by counting each entry's rank, which has no
/// branch to mispredict.
inline void sort_distinct(int* list, Index count) {
  constexpr Index most = 32;
  if (count < 2) return;
  if (count > most) return sort_indices(list, list + count);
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
  using Four = Lanes<int, 16>::Type;
  int given[most + 4];
  for (Index i = 0; i < count; ++i) given[i] = list[i];
  for (Index i = count; i < count + 4; ++i) given[i] = list[0];
  for (Index first = 0; first < count; first += 4) {
    const Four entries{given[first], given[first + 1], given[first + 2], given[first + 3]};
    Four ranks{};
    for (Index j = 0; j < count; ++j) ranks -= entries > given[j];
    for (int i = 0; i < 4; ++i) list[ranks[i]] = entries[i];
  }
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
