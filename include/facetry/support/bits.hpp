// Sets of small integers as runs of 64-bit words.
#pragma once

#include <cstdint>

#include "array.hpp"
#include "simd.hpp"

namespace facetry::detail {

using Word = std::uint64_t;

constexpr Index words_for(Index bits) { return (bits + 63) / 64; }

inline void set_bit(Word* set, Index bit) { set[bit >> 6] |= Word{1} << (bit & 63); }
inline bool has_bit(const Word* set, Index bit) { return ((set[bit >> 6] >> (bit & 63)) & 1U) != 0; }

/// One instruction inside a kernel; elsewhere it depends on the user's flags.
FACETRY_INLINE int count_bits(Word word) { return __builtin_popcountll(word); }

FACETRY_INLINE int count_bits(const Word* set, Index words) {
  int count = 0;
  for (Index w = 0; w < words; ++w) count += count_bits(set[w]);
  return count;
}

FACETRY_INLINE bool is_subset(const Word* part, const Word* whole, Index words) {
  for (Index w = 0; w < words; ++w) {
    if ((part[w] & ~whole[w]) != 0) return false;
  }
  return true;
}

/// Calls `visit(bit)` for each member, ascending.
template <class Visit>
FACETRY_INLINE void for_each_bit(const Word* set, Index words, const Visit& visit) {
  for (Index w = 0; w < words; ++w) {
    for (Word rest = set[w]; rest != 0; rest &= rest - 1) visit(to_int(64 * w) + __builtin_ctzll(rest));
  }
}

}  // namespace facetry::detail
