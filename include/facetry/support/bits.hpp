// Sets of small integers as runs of 64-bit words.
#pragma once

#include <algorithm>
#include <cstdint>

#include "array.hpp"
#include "simd.hpp"

namespace facetry::detail {

using Word = std::uint64_t;

constexpr Index words_for(Index bits) { return (bits + 63) / 64; }

inline void set_bit(Word* set, Index bit) { set[bit >> 6] |= Word{1} << (bit & 63); }
inline bool has_bit(const Word* set, Index bit) { return ((set[bit >> 6] >> (bit & 63)) & 1U) != 0; }

/// One instruction inside a kernel; elsewhere it depends on the user's flags.
FACETRY_DETAIL_INLINE int count_bits(Word word) { return __builtin_popcountll(word); }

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

/// For kernels: a vector at a time where the set is long enough, the last one overlapping the one before.
template <int Bytes>
FACETRY_DETAIL_INLINE bool is_long_subset(const Word* part, const Word* whole, Index words) {
  using Bits = typename Lanes<Word, Bytes>::Type;
  constexpr Index lanes = Lanes<Word, Bytes>::count;
  if (words < lanes) return is_subset(part, whole, words);
  Bits lacking{};
  for (Index w = 0; w < words; w += lanes) {
    const Index at = std::min(w, words - lanes);
    lacking |= *reinterpret_cast<const Bits*>(part + at) & ~*reinterpret_cast<const Bits*>(whole + at);
  }
  return fold_or<Word, Bytes>(lacking) == 0;
}

template <int Bytes>
FACETRY_DETAIL_INLINE void intersect(const Word* a, const Word* b, Index words, Word* out) {
  using Bits = typename Lanes<Word, Bytes>::Type;
  constexpr Index lanes = Lanes<Word, Bytes>::count;
  for (Index w = 0; w < words && words < lanes; ++w) out[w] = a[w] & b[w];
  for (Index w = 0; w < words && words >= lanes; w += lanes) {
    const Index at = std::min(w, words - lanes);
    *reinterpret_cast<Bits*>(out + at) =
        *reinterpret_cast<const Bits*>(a + at) & *reinterpret_cast<const Bits*>(b + at);
  }
}

/// Calls `visit(bit)` for each member, ascending.
template <class Visit>
FACETRY_DETAIL_INLINE void for_each_bit(const Word* set, Index words, const Visit& visit) {
  for (Index w = 0; w < words; ++w) {
    for (Word rest = set[w]; rest != 0; rest &= rest - 1) visit(to_int(64 * w) + __builtin_ctzll(rest));
  }
}

}  // namespace facetry::detail
