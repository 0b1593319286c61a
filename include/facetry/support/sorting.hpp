// Sorting for the two extremes: millions of short index lists, and one long list of rows.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "array.hpp"

namespace facetry::detail {

/// Sorts ascending. A short list is sorted by counting each entry's rank, which has no branch to mispredict.
[[gnu::noinline]] inline void sort_short(int* list, Index count) {
  constexpr Index most = 24;
  if (count > most) return std::sort(list, list + count);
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
  std::array<int, most> copy;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  std::copy_n(list, count, copy.begin());
  const int* given = copy.data();
  for (Index i = 0; i < count; ++i) {
    Index rank = 0;
    for (Index j = 0; j < i; ++j) rank += static_cast<Index>(given[j] <= given[i]);
    for (Index j = i + 1; j < count; ++j) rank += static_cast<Index>(given[j] < given[i]);
    list[rank] = given[i];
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
