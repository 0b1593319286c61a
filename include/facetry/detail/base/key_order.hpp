// Sorts by a number that decides nearly all comparisons, in time that is linear for most inputs.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

#include "buffer.hpp"
#include "sorting.hpp"

namespace facetry::detail {

/// Each item is a word: its key as a fraction of the range in the high half, and its number in the low one.
class KeyOrder {
 public:
  /// The keys lie between `low` and `high`. Each item is to be `set` once.
  KeyOrder(Index count, double low, double high)
      : size_(count),
        words_(count + most_ranked),
        low_(low),
        scale_(high - low > 0x1p-900 ? most_fraction / (high - low) : 0) {}

  FACETRY_DETAIL_INLINE void set(Index item, double key) {
    const auto fraction = static_cast<std::uint64_t>(static_cast<std::int64_t>((key - low_) * scale_));
    words_[item] = fraction << 32 | static_cast<std::uint64_t>(item);
  }

  /// `precedes` is asked about items whose keys are close. It must agree with the keys.
  void sort(FunctionRef<bool(int, int)> precedes) { sort_below(64, words_.data(), size(), precedes); }

  Index size() const { return size_; }
  /// The item at a place in the order.
  int operator[](Index place) const { return item_of(words_[place]); }

 private:
  static constexpr Index local = 256;
  static constexpr double most_fraction = 0x1p32 - 2;
  static constexpr int most_digit = 10;          // bits of one pass, so that its counters stay in the cache
  static constexpr Index most_in_cache = 16384;  // words
  static constexpr Index most_compared = 4;      // a longer run of close keys has more of its bits sorted

  using Word = std::uint64_t;
  using Counts = std::array<int, 1 << most_digit>;

  static int item_of(Word word) { return static_cast<int>(word & 0xffff'ffff); }

  // The words agree from bit `high` on. They are sorted by some more bits, and then each run that still
  // agrees.
  FACETRY_DETAIL_NOINLINE static void sort_below(int high, Word* words, Index count,
                                                 FunctionRef<bool(int, int)> precedes) {
    const int low = count <= most_ranked ? sort_few(high, words, count) : sort_many(high, words, count);
    const auto agree = [mask = ~Word{0} << low](Word a, Word b) { return ((a ^ b) & mask) == 0; };
    Word* const end = words + count;
    for (Word* first = words; (first = std::adjacent_find(first, end, agree)) != end;) {
      Word* last = first + 2;
      while (last != end && agree(*first, *last)) ++last;
      if (low > 32 && last - first > most_compared) {
        sort_below(low, first, last - first, precedes);
      } else {
        sort_ties(first, last - first, precedes);
      }
      first = last;
    }
  }

  // These two return the lowest bit that they have sorted by.
  FACETRY_DETAIL_INLINE static int sort_few(int high, Word* words, Index count) {
    constexpr int place_bits = 5;
    constexpr int key_bits = 31 - place_bits;
    static_assert(most_ranked <= 1 << place_bits);
    const int low = std::max(high - key_bits, 32);
    Word given[most_ranked];
    int keys[most_ranked + 4];
    int ranks[most_ranked];
    std::memcpy(given, words, sizeof given);  // a fixed size is far quicker
    std::fill_n(keys + count, 4, 0);
    for (int i = 0; i < count; ++i) {
      keys[i] = static_cast<int>(words[i] >> low & ((1 << key_bits) - 1)) << place_bits | i;
    }
    write_ranks(keys, count, ranks);
    for (Index i = 0; i < count; ++i) words[ranks[i]] = given[i];
    return low;
  }

  // Two passes with buckets to spare leave few runs. More words than the cache holds are only cut into parts.
  FACETRY_DETAIL_NOINLINE static int sort_many(int high, Word* words, Index count) {
    Buffer<Word, local> spare(count);
    if (count > most_in_cache) {
      const int low = std::max(high - most_digit, 32);
      pass(words, spare.data(), count, low, high - low);
      std::copy(spare.begin(), spare.end(), words);
      return low;
    }
    const int digit = std::min((64 - leading_zeros(static_cast<Word>(count)) + 7) / 2, most_digit);
    const int low = std::max(high - 2 * digit, 32);
    pass(words, spare.data(), count, low, digit);
    pass(spare.data(), words, count, low + digit, digit);
    return low;
  }

  static void pass(const Word* from, Word* to, Index count, int low, int digit) {
    const std::size_t buckets = std::size_t{1} << digit;
    const auto bucket = [&](Word word) { return static_cast<std::size_t>(word >> low) & (buckets - 1); };
    Counts ends;
    std::fill_n(ends.begin(), buckets, 0);
    FACETRY_DETAIL_UNROLL
    for (Index i = 0; i < count; ++i) ++ends[bucket(from[i])];
    int start = 0;
    FACETRY_DETAIL_UNROLL
    for (std::size_t b = 0; b < buckets; ++b) start += std::exchange(ends[b], start);
    FACETRY_DETAIL_UNROLL
    for (Index i = 0; i < count; ++i) to[ends[bucket(from[i])]++] = from[i];
  }

  FACETRY_DETAIL_NOINLINE static void sort_ties(Word* words, Index count,
                                                FunctionRef<bool(int, int)> precedes) {
    if (count == 2) {
      if (precedes(item_of(words[1]), item_of(words[0]))) std::swap(words[0], words[1]);
      return;
    }
    Buffer<int, local> items(count);
    std::transform(words, words + count, items.begin(), item_of);
    sort_indices(items.begin(), items.end(), precedes);
    std::copy(items.begin(), items.end(), words);
  }

  Index size_;
  Buffer<Word, local> words_;  // with room to read past the end
  double low_;
  double scale_;
};

}  // namespace facetry::detail
