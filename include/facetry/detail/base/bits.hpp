// Sets of small integers as runs of 64-bit words.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "../platform/simd.hpp"
#include "table.hpp"

namespace facetry::detail {

using Word = std::uint64_t;

constexpr Index words_for(Index bits) { return (bits + 63) / 64; }

inline void set_bit(Word* set, Index bit) { set[bit >> 6] |= Word{1} << (bit & 63); }
inline bool has_bit(const Word* set, Index bit) { return ((set[bit >> 6] >> (bit & 63)) & 1U) != 0; }

FACETRY_DETAIL_INLINE int count_bits(const Word* set, Index words) {
  int count = 0;
  for (Index w = 0; w < words; ++w) count += count_bits(set[w]);
  return count;
}

FACETRY_DETAIL_INLINE bool is_subset(const Word* part, const Word* whole, Index words) {
  for (Index w = 0; w < words; ++w) {
    if ((part[w] & ~whole[w]) != 0) return false;
  }
  return true;
}

/// The words of a cache line.
inline constexpr Index line_words = 8;

constexpr Index lines_for(Index bits) { return (words_for(bits) + line_words - 1) / line_words; }

/// The width of a table of sets that `meet` can read: a word or two, or else whole cache lines.
constexpr Index padded_words(Index bits) {
  return bits <= 128 ? words_for(bits) : line_words * lines_for(bits);
}

/// Widens a table of sets, if need be, to a width from `padded_words` that has room for `bit`.
inline void make_room_for_bit(Table<Word>& sets, Index bit) {
  if (bit < 64 * sets.width()) return;
  Table<Word> wider(sets.rows(), padded_words(bit + 1 + 16 * sets.width()));
  for (Index f = 0; f < sets.rows(); ++f) std::copy_n(sets[f], sets.width(), wider[f]);
  sets = std::move(wider);
}

/// For kernels: whether `a` has a member in `b`, or with `Outside` one that is not. There are 1 or 2 `words`,
/// or whole lines.
template <int Bytes, bool Outside = false>
FACETRY_DETAIL_INLINE bool meet(const Word* a, const Word* b, Index words) {
  constexpr Word flip = Outside ? ~Word{0} : 0;
  if (words <= 2) return ((a[0] & (b[0] ^ flip)) | (a[words - 1] & (b[words - 1] ^ flip))) != 0;
  using Bits = typename Lanes<Word, Bytes>::Type;
  Bits found{};
  for (Index w = 0; w < words; w += Lanes<Word, Bytes>::count)
    found |= *reinterpret_cast<const Bits*>(a + w) & (*reinterpret_cast<const Bits*>(b + w) ^ flip);
  return fold_or<Word, Bytes>(&found) != 0;
}

/// Calls `visit(bit)` for each member, ascending.
template <class Visit>
FACETRY_DETAIL_INLINE void for_each_bit(const Word* set, Index words, const Visit& visit) {
  for (Index w = 0; w < words; ++w) {
    for (Word rest = set[w]; rest != 0; rest &= rest - 1) visit(to_int(64 * w) + trailing_zeros(rest));
  }
}

}  // namespace facetry::detail
